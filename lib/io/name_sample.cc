#include "lib/io/name_sample.h"

#include <algorithm>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "lib/base/diagnostic.h"
#include "lib/base/text.h"

namespace farris {
namespace {

NameRule RuleOf(std::string_view text) { return NameRule::Parse(text).value_or(NameRule()); }

}  // namespace

void NameSample::Add(const Locus& locus) {
  std::vector<std::string> names;
  names.reserve(locus.rows().size());
  bool has_spaces = false;
  for (const Locus::Row& row : locus.rows()) {
    if (!row.species.empty()) continue;
    unsigned marks = 0;
    const std::string_view name = NameRule().Apply(row.name, marks);
    has_spaces |= std::any_of(name.begin(), name.end(), IsBlank);
    names.push_back(row.name);
  }
  if (!locus.rows().empty()) loci_.push_back(std::move(names));
  has_spaces_ |= has_spaces;
}

NameSample::Outcome NameSample::Try(const NameRule& rule, const SpeciesMap& map) const {
  struct Seen {
    size_t last_locus;
    bool again = false;
  };
  absl::flat_hash_map<std::string_view, Seen> seen;
  Outcome outcome;
  for (size_t locus = 0; locus < loci_.size(); ++locus) {
    for (const std::string& header : loci_[locus]) {
      unsigned marks = 0;
      const std::string_view name = rule.Apply(header, marks);
      outcome.letters += name.size();
      const auto [at, is_new] = seen.try_emplace(name, Seen{locus});
      if (is_new) {
        outcome.mapped = outcome.mapped && map.contains(name);
        continue;
      }
      outcome.clash |= at->second.last_locus == locus;
      outcome.recurring += !at->second.again;
      at->second = {locus, true};
    }
  }
  outcome.names = seen.size();
  return outcome;
}

bool NameSample::IsClear(const SpeciesMap& map) const {
  if (!has_spaces_) return true;
  const Outcome whole = Try({}, map);
  const Outcome first = Try(RuleOf("first-word"), map);
  return whole.mapped || whole.recurs() || (!first.clash && (first.mapped || first.recurs()));
}

NameRule NameSample::Choose(const SpeciesMap& map) const {
  if (loci_.empty()) return {};
  if (!has_spaces_) return RuleOf("whole");
  const Outcome whole = Try({}, map);
  if (whole.mapped || whole.recurs()) return RuleOf("whole");
  const Outcome first = Try(RuleOf("first-word"), map);
  if (!first.clash && (first.mapped || first.recurs())) return RuleOf("first-word");
  return loci_.size() > 1 ? RuleOf("whole") : NameRule();
}

absl::Status NameSample::CheckRecurrence(const SpeciesMap& map) const {
  if (loci_.size() < 2) return absl::OkStatus();
  const Outcome whole = Try({}, map);
  // Sparse loci share few names too, but not so few.
  if (whole.mapped || 4 * whole.recurring >= whole.names) return absl::OkStatus();
  std::optional<NameRule> best;
  Outcome best_outcome;
  std::string_view best_separator;
  for (const std::string_view separator :
       {" [", " (", "|", "@", "-", "_", ".", " ", ":", ";", ",", "/", "#", "=", "^"}) {
    for (const std::string_view kind :
         {"before:", "before-last:", "after:", "after-last:", "field:2:", "field:3:", "field:4:"}) {
      const NameRule rule = RuleOf(Join(kind, separator));
      const Outcome outcome = Try(rule, map);
      if (outcome.clash || !outcome.recurs() || outcome.names < 3) continue;
      // Among equals the likelier separator wins, and then the longer part: a shorter may be a
      // genus.
      const bool longer = separator == best_separator && outcome.letters > best_outcome.letters;
      if (best && outcome.lone() >= best_outcome.lone() + longer) continue;
      best = rule;
      best_outcome = outcome;
      best_separator = separator;
    }
  }
  if (!best) return absl::OkStatus();
  const auto has_names = [](const std::vector<std::string>& names) { return !names.empty(); };
  const std::string& example = std::find_if(loci_.begin(), loci_.end(), has_names)->front();
  unsigned marks = 0;
  return BadInput(
      Join("most names occur in one locus only, so they seem to hold more than the taxon. "
           "Say which part is the taxon: ",
           OptionMention("names", best->Text()), " reads ", Quoted(example), " as ",
           Quoted(best->Apply(example, marks)), " (or give ", OptionMention("names", "whole"),
           ", to keep them as they are)"));
}

}  // namespace farris
