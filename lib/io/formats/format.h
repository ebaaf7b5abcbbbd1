// Tells a file's format from its first lines, and makes the parser for it.
#pragma once

#include <memory>
#include <string_view>

#include "lib/base/status.h"
#include "lib/io/formats/parser.h"

namespace farris {

enum class Format {
  kUndecided,  // more text is needed
  kFasta,
  kStacksFasta,
  kPhylip,
  kNexus,
  kClustal,
  kMaf,
  kRad,
  kVcf,
  kNewick,
  kOtherSequences,  // sequence data that cannot be used
  kOtherOutput,     // what this and other programs write beside alignments
  kUnknown
};

constexpr size_t kSniffBytes = size_t{64} << 10;

struct Sniffed {
  Format format = Format::kUndecided;
  std::string_view refusal;  // why not, if there is no parser for it
};

// `head` starts at a line that is not blank. With `is_all`, it does not come back undecided.
Sniffed Sniff(std::string_view head, bool is_all);
std::unique_ptr<Parser> MakeParser(Format format, const ParserContext& context);

bool IsClustalTitle(std::string_view line);

}  // namespace farris
