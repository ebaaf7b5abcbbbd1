#pragma once

namespace farris {

// How many this process may use: those of its affinity mask, within its container's quota.
int AllowedProcessors();

}  // namespace farris
