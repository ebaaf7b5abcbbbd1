#include "lib/io/names/variant_names.h"

#include <algorithm>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "lib/base/text.h"
#include "lib/io/names/rule_search.h"

namespace farris {
namespace {

using StemOfVariant = std::map<std::string_view, std::string_view>;

constexpr std::string_view kSuffixMarks = " \t._-|/:@#;(";
constexpr std::string_view kMainCopy = ".main";  // HybPiper's
// The number of variants, plus the number of loci in which they would have met their stems by
// chance. Two copies of one gene in one locus just reach it.
constexpr double kTellingEvidence = 3.5;

// Whether `rule` takes each variant to its stem, and leaves the other names alone.
bool JoinsJustVariants(const NameRule& rule, std::span<const NameUse> names,
                       const StemOfVariant& stems) {
  return std::all_of(names.begin(), names.end(), [&](const NameUse& use) {
    const auto stem = stems.find(use.name);
    return rule.Apply(use.name) == (stem == stems.end() ? use.name : stem->second);
  });
}

std::optional<NameRule> RuleForVariants(std::span<const NameUse> names, const StemOfVariant& stems,
                                        const NameRule& in_use) {
  const auto& [variant, stem] = *stems.begin();
  std::string_view shared = variant.substr(stem.size());
  const std::string_view mark = shared.substr(0, 1);
  for (const auto& [other, its_stem] : stems) {
    while (!other.substr(its_stem.size()).starts_with(shared)) shared.remove_suffix(1);
  }
  const bool after_first_word = in_use == RuleOf("first-word");
  if (after_first_word || (in_use.keeps_header() && in_use.rows() == NameRule::Rows::kPlain)) {
    for (const std::string& text : {std::string("first-word"), Join("before:", mark),
                                    Join("before-last:", mark), Join("before-last:", shared)}) {
      const NameRule rule = RuleOf(text);
      if (rule.is_auto() || !JoinsJustVariants(rule, names, stems)) continue;
      return after_first_word ? RuleOf(Join("first-word:", text)) : rule;
    }
  }
  if (JoinsJustVariants(RuleOf("copies"), names, stems))
    return in_use.With(NameRule::Rows::kCopies);
  if (in_use.keeps_header() && JoinsJustVariants(RuleOf("copies:first-word"), names, stems))
    return RuleOf("copies:first-word");
  return std::nullopt;
}

}  // namespace

std::optional<Diagnostic> FindVariantNames(std::span<const NameUse> names, uint64_t loci,
                                           const NameRule& rule) {
  std::unordered_map<std::string_view, uint64_t> loci_of;
  for (const NameUse& use : names) {
    loci_of[use.name] = use.loci;
    if (use.name.ends_with(kMainCopy))
      loci_of.try_emplace(use.name.substr(0, use.name.size() - kMainCopy.size()), 0);
  }
  StemOfVariant stems;
  double evidence = 0;
  for (const NameUse& use : names) {
    for (size_t end = 0; !use.met_stem && (end = use.name.find_first_of(kSuffixMarks, end + 1)) !=
                                              std::string_view::npos;) {
      const auto stem = loci_of.find(use.name.substr(0, end));
      if (stem == loci_of.end()) continue;
      stems[use.name] = stem->first;
      evidence += use.name.ends_with(kMainCopy) ? kTellingEvidence
                                                : 1 + static_cast<double>(use.loci * stem->second) /
                                                          static_cast<double>(loci);
      break;
    }
  }
  if (evidence < kTellingEvidence) return std::nullopt;
  std::vector<std::string> shown;
  for (const auto& [variant, stem] : stems) shown.emplace_back(variant);
  const std::optional<NameRule> better = RuleForVariants(names, stems, rule);
  return Warning(
      "variant_names",
      Join(
          Counted(stems.size(), "name seems", "names seem"),
          " to be another name with a suffix, such as that of a gene copy, but ",
          stems.size() == 1 ? "is kept as a taxon of its own: " : "are kept as taxa of their own: ",
          QuotedList(shown, 4), "."),
      better ? Join("To read ", Quoted(shown[0]), " as ", Quoted(stems.begin()->second), ", give ",
                    OptionMention("names", better->Text()),
                    " (a taxon with several copies in a locus is then left out of that locus).")
             : Join("If they are the same taxa, join them with ", OptionMention("map"), "."));
}

}  // namespace farris
