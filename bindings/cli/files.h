// Small files, read and written whole. Faults throw Failure.
#pragma once

#include <unistd.h>

#include <string>
#include <string_view>

namespace farris::cli {

class Descriptor {
 public:
  explicit Descriptor(int descriptor) : descriptor_(descriptor) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (descriptor_ >= 0) close(descriptor_);
  }
  explicit operator bool() const { return descriptor_ >= 0; }
  int get() const { return descriptor_; }

 private:
  int descriptor_;
};

[[noreturn]] void FailOn(const std::string& path, const char* action, int fault);

std::string ReadFile(const std::string& path);

// A regular file is replaced atomically and durably, through any symbolic links. Anything else is
// written to, and "-" is standard output.
void WriteFile(const std::string& path, std::string_view content);
// Fails if the path is taken.
void WriteNewFile(const std::string& path, std::string_view content);
// Fails now if WriteFile would, and changes nothing.
void CheckWritable(const std::string& path);

bool Exists(const std::string& path);
bool IsStandardOutput(const std::string& path);
// Whether WriteFile would write to it in place: a pipe, a device or an open descriptor.
bool IsStream(const std::string& path);
// The absolute path with no links in it. Its last part need not exist.
std::string RealPath(const std::string& path);

}  // namespace farris::cli
