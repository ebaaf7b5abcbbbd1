#include "lib/io/rows.h"

#include <algorithm>
#include <utility>

#include "lib/base/diagnostic.h"
#include "lib/base/text.h"
#include "lib/io/formats/alignment.h"

namespace farris {
namespace {

bool Excluded(const Locus::Row& row, std::string_view header, const ReadOptions& options,
              Remarks& remarks) {
  bool excluded = false;
  for (size_t i = 0; i < options.exclude.size(); ++i) {
    const std::string& name = options.exclude[i];
    if (name != row.name && name != row.taxon() && name != header) continue;
    excluded = true;
    if (std::find(remarks.excluded.begin(), remarks.excluded.end(), i) == remarks.excluded.end()) {
      remarks.excluded.push_back(i);
    }
  }
  return excluded;
}

absl::Status CheckDistinct(const Locus& locus, const std::vector<Locus::Row>& renamed,
                           const NameRule& rule) {
  std::vector<const Locus::Row*> by_name;
  by_name.reserve(renamed.size());
  for (const Locus::Row& row : renamed) by_name.push_back(&row);
  std::sort(by_name.begin(), by_name.end(),
            [](const auto* a, const auto* b) { return a->name < b->name; });
  const auto clash =
      std::adjacent_find(by_name.begin(), by_name.end(),
                         [](const auto* a, const auto* b) { return a->name == b->name; });
  if (clash == by_name.end()) return absl::OkStatus();
  std::vector<std::string> headers;
  for (const Locus::Row& row : locus.rows()) {
    unsigned marks = 0;
    if (rule.Apply(row.name, marks) == (*clash)->name) headers.push_back(row.name);
  }
  return BadInput(Join("the name ", Quoted((*clash)->name), " is repeated: it is what ",
                       QuotedList(headers, 3), " come to with ",
                       OptionMention("names", rule.Text()), ". Give another rule, or ",
                       OptionMention("names", "verbatim"), " to keep the headers as they are"));
}

absl::Status NotInMap(const std::vector<std::string>& names, const SpeciesMap& map) {
  std::string hint;
  const std::string wanted = Folded(names[0]);
  for (const auto& [individual, species] : map) {
    if (Folded(individual) == wanted) hint = Join(" (it has ", Quoted(individual), ")");
    if (species == names[0] && hint.empty())
      hint = " (the individual comes first, then its species)";
  }
  return BadInput(Join("the map lacks ", Counted(names.size(), "name"), ": ", QuotedList(names, 50),
                       hint, ". Add to the map, or leave names out with ",
                       OptionMention("exclude")));
}

// The same sites under other names. Offsets in `rows` are the indices of `locus`'s rows.
absl::StatusOr<Locus> Renamed(const Locus& locus, const ReadOptions& options, const NameRule* rule,
                              Remarks& remarks) {
  std::vector<Locus::Row> rows;
  rows.reserve(locus.rows().size());
  std::vector<std::string> unmapped;
  bool shortened = false;
  for (size_t r = 0; r < locus.rows().size(); ++r) {
    const Locus::Row& old = locus.rows()[r];
    const bool by_rule = rule != nullptr && old.species.empty();
    Locus::Row row{std::string(by_rule ? rule->Apply(old.name, remarks.marks) : old.name),
                   old.species, r};
    shortened |= row.name.size() != old.name.size();
    auto mapped = options.map.find(row.name);
    if (mapped == options.map.end()) mapped = options.map.find(old.taxon());
    if (mapped != options.map.end()) row.species = mapped->second;
    if (Excluded(row, old.taxon(), options, remarks)) continue;
    if (mapped == options.map.end() && !options.map.empty()) unmapped.push_back(row.taxon());
    rows.push_back(std::move(row));
  }
  if (!unmapped.empty()) return NotInMap(unmapped, options.map);
  if (shortened) FARRIS_TRY(CheckDistinct(locus, rows, *rule));
  return locus.WithRows(std::move(rows));
}

int64_t CountTaxa(const Locus& locus) {
  const auto& rows = locus.rows();
  int64_t taxa = 0;
  for (size_t r = 0; r < rows.size(); ++r) taxa += r == 0 || rows[r].taxon() != rows[r - 1].taxon();
  return taxa;
}

}  // namespace

absl::StatusOr<Locus> LocusFromRows(std::span<const std::string_view> names,
                                    std::span<const std::string_view> rows) {
  if (names.size() != rows.size()) return InvalidArgument("there must be one name for each row");
  if (rows.empty()) return BadInput("the locus has no rows");
  Alignment alignment;
  int64_t cells = 0;
  for (size_t r = 0; r < rows.size(); ++r) {
    if (!IsUtf8(names[r])) return BadInput(Join("the name ", Quoted(names[r]), " is not UTF-8"));
    FARRIS_TRY(alignment.AddRow(names[r], 0));
    const auto size = static_cast<int64_t>(rows[r].size());
    FARRIS_TRY(CheckSize(size, cells += size));
    const size_t packed = PackLetters(rows[r], alignment.back().bits).bytes;
    if (packed < rows[r].size()) return BadLetter(names[r], rows[r], packed);
  }
  FARRIS_TRY(alignment.Check(""));
  return alignment.ToLocus();
}

absl::StatusOr<std::optional<Locus>> Refine(Locus locus, const ReadOptions& options,
                                            const NameRule* rule, Remarks* remarks) {
  Remarks unused;
  const auto shortens = [&](const Locus::Row& row) {
    return rule->Apply(row.name, unused.marks).size() != row.name.size();
  };
  if (!options.map.empty() || !options.exclude.empty() ||
      (rule != nullptr && std::any_of(locus.rows().begin(), locus.rows().end(), shortens))) {
    FARRIS_ASSIGN(locus, Renamed(locus, options, rule, remarks != nullptr ? *remarks : unused));
  }
  if (locus.rows().empty() || locus.sites() < options.min_sites ||
      (options.min_taxa > 1 && CountTaxa(locus) < options.min_taxa)) {
    return std::optional<Locus>();
  }
  return std::optional<Locus>(std::move(locus));
}

}  // namespace farris
