// The quota of processor time that Linux's control groups give this process.
//
// A container or a batch system puts a job in a group, often several levels deep, and the group
// and each of its ancestors may have a quota. The tightest one holds. See cgroups(7).
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace farris {

// In processors, rounded up, under either version of control groups. Nothing if there is no quota.
// `root` goes before every path that is read; it is "" except in tests.
std::optional<int64_t> ProcessorQuota(const std::string& root);

}  // namespace farris
