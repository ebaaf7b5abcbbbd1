#include "lib/io/formats/stacks_header.h"

#include "lib/base/text.h"

namespace farris {
namespace {

// Takes "word" and the number after it off `text`, and gives both. Empty if they are not there.
std::string_view TakeNumbered(std::string_view& text, std::string_view word) {
  if (!text.starts_with(word)) return {};
  const std::string_view taken = text.substr(0, text.find_first_not_of("0123456789", word.size()));
  if (taken.size() == word.size()) return {};
  text.remove_prefix(taken.size());
  return taken;
}

}  // namespace

std::optional<StacksHeader> ParseStacksHeader(std::string_view header) {
  const std::string_view locus = TakeNumbered(header, "CLocus_");
  if (locus.empty()) return std::nullopt;
  const std::string_view number = TakeNumbered(header, "_Sample_");
  TakeNumbered(header, "_Locus_");
  const std::string_view allele = TakeNumbered(header, "_Allele_");
  if (number.empty() || allele.empty()) return std::nullopt;
  StacksHeader parsed{locus, number.substr(1), allele.substr(allele.rfind('_') + 1)};
  if (header = TrimLeft(header); header.starts_with('[')) {
    const std::string_view sample = Trim(header.substr(1, header.find_first_of(";]") - 1));
    // Stacks 1 gives only the position there, as "chr1, 500, +".
    if (!sample.empty() && sample.find(", ") == std::string_view::npos) parsed.sample = sample;
  }
  return parsed;
}

}  // namespace farris
