// How many threads a call should use, within the limits that a batch system sets on a job.
#pragma once

namespace farris {

// `wanted`, or for 0 the processors that the process may use. It is fewer if so many threads would
// use up the address space that is allowed. The caller's own thread is one of them.
int ThreadsToUse(int wanted);

}  // namespace farris
