// The ways in which a command ends early. main() turns each into a message and an exit status.
#pragma once

#include <stdexcept>

namespace farris::cli {

constexpr int kExitDone = 0;
constexpr int kExitFailed = 1;
constexpr int kExitUsage = 2;

// Bad input, or a fault in reading or writing.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The process is to die of this signal, so that the shell sees why it ended.
struct Signalled {
  int signal;
};

}  // namespace farris::cli
