#include "lib/io/formats/fasta_breaks.h"

#include <algorithm>
#include <optional>

#include "lib/io/names/rule_search.h"

namespace farris {
namespace {

// Shares of sites that differ. Unrelated sequences differ at about three in four.
constexpr double kClose = 0.3;
constexpr double kRelated = 0.5;
constexpr double kUnrelated = 0.66;
constexpr int64_t kEnoughSites = 16;

std::optional<double> Share(const Likeness& likeness) {
  if (likeness.compared < kEnoughSites) return std::nullopt;
  return static_cast<double>(likeness.different) / static_cast<double>(likeness.compared);
}

// The least difference of `row` from the rows [first, end), or one that is close.
std::optional<double> Nearest(const Alignment& rows, size_t row, size_t first, size_t end) {
  std::optional<double> nearest;
  for (size_t other = end; other-- > first && nearest.value_or(1) > kClose;) {
    if (const auto share = Share(Compare(rows[row].bits, rows[other].bits))) {
      nearest = std::min(*share, nearest.value_or(1));
    }
  }
  return nearest;
}

}  // namespace

bool BelongsWithFirstRows(const Alignment& rows, size_t row, size_t anchor) {
  if (row <= anchor) return true;
  if (rows[row].bits.sites() != rows[anchor].bits.sites()) return false;
  return rows[row].bits.sites() < kEnoughSites ||
         Nearest(rows, row, 0, anchor + 1).value_or(1) <= kRelated;
}

size_t StartOfLastLocus(const Alignment& rows, size_t anchor) {
  const int64_t sites = rows[rows.size() - 1].bits.sites();
  size_t start = rows.size() - 1;
  for (size_t row = start - 1; row > anchor && rows[row].bits.sites() == sites; --row) {
    if (sites != rows[anchor].bits.sites()) {
      start = row;
      continue;
    }
    const std::optional<double> earlier = Nearest(rows, row, 0, anchor + 1);
    if (earlier && *earlier <= kRelated) break;
    const std::optional<double> later = Nearest(rows, row, start, rows.size());
    if (later && *later + 0.2 < earlier.value_or(kRelated)) start = row;
  }
  return start;
}

bool LastTwoRowsAreNew(const Alignment& rows) {
  if (rows.size() < 4) return false;
  const size_t start = rows.size() - 2;
  const int64_t sites = rows[start].bits.sites();
  if (sites != rows[start + 1].bits.sites()) return false;
  // Rows of another length that resemble the earlier ones are ragged, not new.
  if (sites != rows[start - 1].bits.sites()) {
    return sites != rows.sites() && Nearest(rows, start, 0, start).value_or(1) > kClose;
  }
  if (sites != rows.sites() || Nearest(rows, start, 0, start).value_or(0) <= kRelated ||
      Nearest(rows, start + 1, start, start + 1).value_or(1) > kClose ||
      Nearest(rows, start - 1, 0, start - 1).value_or(1) > kClose) {
    return false;
  }
  Likeness across;
  for (size_t row = 0; row < start; ++row) {
    const Likeness likeness = Compare(rows[row].bits, rows[start].bits);
    across = {across.compared + likeness.compared, across.different + likeness.different};
  }
  return Share(across).value_or(0) > kUnrelated;
}

std::optional<NameRule> RuleOfJoinedLoci(const Alignment& rows) {
  constexpr size_t kLeastRows = 3;  // in most of the loci
  const auto unrelated = [&](size_t a, size_t b) {
    return rows[a].bits.sites() != rows[b].bits.sites() ||
           Share(Compare(rows[a].bits, rows[b].bits)).value_or(0) > kRelated + 0.1;
  };
  if (rows.size() < 2 * kLeastRows || !unrelated(0, rows.size() - 1)) return std::nullopt;
  HeadersByLocus loci;
  for (size_t row = 0; row < rows.size(); ++row) {
    if (row == 0 || unrelated(row - 1, row)) loci.emplace_back();
    loci.back().push_back(rows[row].name);
  }
  if (loci.size() < 2 || kLeastRows * loci.size() > rows.size()) return std::nullopt;
  return RuleForFewestNames(loci);
}

}  // namespace farris
