#include "lib/io/names/check_name.h"

#include "lib/base/text.h"
#include "lib/io/source/limits.h"

namespace farris {

absl::Status CheckName(std::string_view name) {
  if (name.empty()) return BadInput("a name is empty");
  if (name.size() > kMaxNameBytes) {
    return LimitExceeded(Join("the name ", Quoted(name), " is longer than the limit of ",
                              Counted(kMaxNameBytes, "byte")));
  }
  if (name.find('\0') != std::string_view::npos) {
    return BadInput(Join("the name ", Quoted(name), " holds a NUL byte: the file is damaged"));
  }
  if (name.find_first_of("\n\r") != std::string_view::npos) {
    return BadInput(Join("the name ", Quoted(name), " holds a line break"));
  }
  return absl::OkStatus();
}

}  // namespace farris
