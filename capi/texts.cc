// Showing and storing text as the library does.
#include "capi/shim.h"
#include "lib/base/files.h"
#include "lib/base/text.h"
#include "lib/report/branch_names.h"

using namespace farris::capi;
using farris::InvalidArgument;

farris_status farris_printable(const char* text, uint64_t size, farris_buffer** printable,
                               farris_error** error) {
  return GuardNew(error, {FARRIS_NEEDS(text)}, printable, [&]() -> absl::StatusOr<std::string> {
    if (size > PTRDIFF_MAX) return InvalidArgument("size is out of range");
    return farris::Printable({text, size});
  });
}

farris_status farris_list_names(const char* const* names, uint64_t count, uint64_t most,
                                farris_buffer** list, farris_error** error) {
  return GuardNew(error, {}, list, [&]() -> absl::StatusOr<std::string> {
    if (most == 0) return InvalidArgument("most must be 1 or more");
    FARRIS_ASSIGN(const auto views, TextsOf("names", names, count));
    return farris::Listed(std::vector<std::string>(views.begin(), views.end()), most);
  });
}

farris_status farris_estimate_branch_name(const farris_estimate* estimate, uint64_t node,
                                          uint64_t most, farris_buffer** name,
                                          farris_error** error) {
  return GuardNew(error, {FARRIS_NEEDS(estimate)}, name, [&]() -> absl::StatusOr<std::string> {
    const farris::RootedTree& tree = estimate->estimate().tree();
    if (most == 0) return InvalidArgument("most must be 1 or more");
    if (node >= tree.parent.size() - 1)
      return InvalidArgument("there is no branch above that node");
    return farris::BranchName(tree, static_cast<int>(node), most);
  });
}

farris_status farris_write_file(const char* path, const uint8_t* data, uint64_t size,
                                farris_error** error) {
  return Guard(error, {FARRIS_NEEDS(path)}, [&] {
    if (!*path) return InvalidArgument("the path is empty");
    if (size > PTRDIFF_MAX) return InvalidArgument("size is out of range");
    if (size && !data) return InvalidArgument("data is NULL");
    return farris::At({path},
                      farris::ReplaceFile(path, {reinterpret_cast<const char*>(data), size}, {}));
  });
}
