#include "lib/io/partitions/partition_table.h"

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "lib/base/text.h"
#include "lib/io/source/cells.h"

namespace farris {
namespace {

using Cells = std::vector<std::string>;

// These many rows and columns are enough to find the layout.
constexpr size_t kRowsLookedAt = 200;
constexpr size_t kColumnsLookedAt = 32;

char SeparatorOf(std::string_view line) {
  for (const char separator : {'\t', ';', ','}) {
    if (HasSeparator(line.substr(0, line.find_last_not_of(",; \t")), separator)) return separator;
  }
  return ' ';
}

// "1,080", "1.080", "1 080", "1'080" and "1080.0" all give "1080". Anything else gives nothing.
std::string PlainNumber(std::string_view text) {
  for (const std::string_view zeros : {".0", ".00", ",0", ",00"}) {
    if (text.ends_with(zeros)) text.remove_suffix(zeros.size());
  }
  if (ParseCount(text)) return std::string(text);
  for (const std::string_view mark : {",", ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF"}) {
    const size_t lead = text.find(mark);
    if (lead == 0 || lead > 3) continue;
    std::string digits(text.substr(0, lead));
    std::string_view rest = text.substr(lead);
    for (; rest.starts_with(mark) && rest.size() >= mark.size() + 3;
         rest.remove_prefix(mark.size() + 3)) {
      digits += rest.substr(mark.size(), 3);
    }
    if (rest.empty() && ParseCount(digits)) return digits;
  }
  return "";
}

Cells TableCells(std::string_view line, char separator) {
  Cells cells = SplitCells(line, separator);
  // Columns may be lined up with several tabs.
  if (separator == '\t' && line.find("\t\t") != std::string_view::npos) std::erase(cells, "");
  return cells;
}

std::optional<int64_t> NumberIn(const Cells& cells, size_t column) {
  return column < cells.size() ? ParseCount(PlainNumber(cells[column])) : std::nullopt;
}

std::optional<size_t> ColumnTitled(const Cells& cells,
                                   std::initializer_list<std::string_view> words) {
  for (size_t column = 0; column < cells.size(); ++column) {
    const std::string title = Lower(cells[column]);
    const std::string_view word = std::string_view(title).substr(0, title.find_first_of(" _.("));
    if (std::find(words.begin(), words.end(), word) != words.end()) return column;
  }
  return std::nullopt;
}

// How well two columns serve as first and last sites: each row should start where the last ended.
size_t FitOfColumns(const std::vector<Cells>& rows, size_t column) {
  size_t fit = 0;
  int64_t end = 0;
  for (const Cells& row : rows) {
    const std::optional<int64_t> first = NumberIn(row, column), last = NumberIn(row, column + 1);
    if (!first || !last) continue;
    fit += 1 + (*first <= *last) + (*first > end) + (*first == end + 1);
    end = *last;
  }
  return fit;
}

std::string WithoutDigits(std::string text) {
  std::erase_if(text, IsDigit);
  return text;
}

}  // namespace

bool IsPartitionTitle(std::string_view line, std::string_view first_partition) {
  if (line.starts_with('>') || line.find('=') != std::string_view::npos) return false;
  const char separator = SeparatorOf(first_partition);
  const Cells cells = TableCells(line, separator);
  const Cells usual = TableCells(first_partition, separator);
  if (cells.empty() || usual.empty()) return true;
  const auto is_site = [](const std::string& cell) {
    return !cell.empty() && (IsDigit(cell[0]) || cell[0] == '-' || cell == "NA" || cell == "#N/A");
  };
  if (cells.size() <= usual.size() + 1 && std::any_of(cells.begin() + 1, cells.end(), is_site))
    return false;
  // "gene0" above "gene1" is a partition, and so is "DNA" above "DNA". "gene" is a title.
  const bool numbered = WithoutDigits(cells[0]) != cells[0];
  return cells[0] != usual[0] && !(numbered && WithoutDigits(cells[0]) == WithoutDigits(usual[0]));
}

std::string WithPlainNumbers(std::string_view line) {
  const char separator = SeparatorOf(line);
  if (line.find('=') != std::string_view::npos) return std::string(line);
  std::string plain;
  for (const std::string& cell : TableCells(line, separator)) {
    const size_t dash = cell.find('-');
    const std::string first = PlainNumber(cell.substr(0, dash));
    const std::string last = dash == std::string::npos ? "" : PlainNumber(cell.substr(dash + 1));
    plain += Join(first.empty() || last.empty() ? cell : Join(first, "-", last),
                  separator == ' ' ? " " : "\t");
  }
  return plain;
}

std::optional<PartitionTable> PartitionTable::Of(std::span<const PartitionLine> lines) {
  if (lines.empty()) return std::nullopt;
  PartitionTable table;
  lines = lines.first(std::min(lines.size(), kRowsLookedAt));
  const std::string_view usual = lines[lines.size() / 2].text;  // neither a title nor a footer
  table.separator_ = SeparatorOf(usual);
  std::vector<Cells> rows;
  for (const PartitionLine& line : lines) rows.push_back(TableCells(line.text, table.separator_));
  if (usual.find('=') != std::string_view::npos) return std::nullopt;
  for (size_t row = 0; row + 1 < rows.size() && row < 4; ++row) {
    const auto first = ColumnTitled(rows[row], {"start", "first", "from", "begin"});
    const auto last = ColumnTitled(rows[row], {"end", "last", "to", "stop"});
    const Cells& below = rows[std::max(row + 1, rows.size() / 2)];
    if (!first || !last || (table.separator_ == ' ' && rows[row].size() != below.size()) ||
        !NumberIn(below, *first))
      continue;
    table.first_ = *first;
    table.last_ = *last;
    table.name_ = ColumnTitled(rows[row], {"name", "gene", "locus", "partition", "charset"});
    return table;
  }
  // Where spaces split the columns, names with spaces would shift them.
  const auto is_shifted = [&](const Cells& row) {
    return row.size() != rows.back().size() && !row.empty() && NumberIn(row, row.size() - 1);
  };
  if (table.separator_ == ' ' && std::any_of(rows.begin(), rows.end(), is_shifted))
    return std::nullopt;
  size_t best = 0;
  for (size_t column = 0; column < kColumnsLookedAt; ++column) {
    const size_t fit = FitOfColumns(rows, column);
    if (fit == 0 || fit < best) continue;
    best = fit;
    table.first_ = column;
    table.last_ = column + 1;
  }
  // A cell such as "1-180" means that the sites are given as ranges.
  const auto is_range = [](const std::string& cell) {
    return cell.find('-') != std::string::npos &&
           cell.find_first_not_of("0123456789-\\/, ") == std::string::npos;
  };
  if (best == 0 || is_range(rows.back().empty() ? "" : rows.back().back())) return std::nullopt;
  return table;
}

std::string PartitionTable::SitesOf(std::string_view line, std::string& name) const {
  const Cells cells = TableCells(line, separator_);
  if (!NumberIn(cells, first_) || !NumberIn(cells, last_)) return "";
  const size_t column = name_.value_or(first_ > 0 ? first_ - 1 : last_ + 1);
  name = column < cells.size() ? cells[column] : "";
  return Join(PlainNumber(cells[first_]), "-", PlainNumber(cells[last_]));
}

}  // namespace farris
