#pragma once

namespace farris {

// `wanted`, or for 0 the processors of the affinity mask, within the container's quota.
int ThreadsToUse(int wanted);

}  // namespace farris
