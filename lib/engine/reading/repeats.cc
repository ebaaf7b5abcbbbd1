#include "lib/engine/reading/repeats.h"

#include <string>

#include "lib/base/text.h"

namespace farris {

Diagnostics Repeats::Describe(const Inputs& inputs) const {
  if (count == 0) return {};
  std::string earlier = "an earlier locus";
  for (const Input& input : inputs.files) {
    if (FileKey(input.path) != earlier_file) continue;
    earlier += Join(" in ", Printable(input.path));
    break;
  }
  const std::string line = first.line > 1 ? Join(":", std::to_string(first.line)) : "";
  return {Warning("repeated_loci",
                  Join(Counted(count, "locus is a duplicate", "loci are duplicates"), " (",
                       Printable(first.file), line, " is the same as ", earlier,
                       "). A locus that is given twice is counted twice, which inflates support."),
                  "Remove the copies from the input.", first)};
}

}  // namespace farris
