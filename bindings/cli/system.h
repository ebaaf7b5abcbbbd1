// Every call of the command that only Linux has: what the kernel can tell of a folder's files, and
// the tuning of the heap. On other systems, or if the environment variable FARRIS_POSIX_ONLY is
// set, each says that it does not know, and a watch then polls.
#pragma once

#include <string>
#include <vector>

#include "bindings/cli/files.h"

namespace farris::cli {

// Starts the heap in huge pages: faults on small ones take a seventh of a short run. Only a
// program may do this, as the library does not own its host's heap.
void PrepareHeap();

// Whether other machines may change the folder, which brings no notice.
bool IsOnNetwork(const std::string& path);

enum class Writers { kNone, kSome, kUnknown };
// Whether any process has a local file open for writing. Only its owner can learn that.
Writers WritersOf(const std::string& path);

struct Notice {
  enum Kind { kOther, kWritten, kClosed, kOverflow };  // after an overflow, some have been missed
  Kind kind;
  std::string name;
};

class Notices {
 public:
  Notices();
  // Drops the folder followed before. Returns 0 or an errno.
  int Follow(const std::string& folder);
  // Returns at the first notice or signal, or after that time.
  void Wait(double seconds) const;
  std::vector<Notice> Take();

 private:
  Descriptor queue_;
  int watch_ = -1;
};

}  // namespace farris::cli
