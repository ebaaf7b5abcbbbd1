// Partitions as a spreadsheet holds them: a row for each, with its first and last site in columns
// of their own. There may be titles above the rows, and other columns beside them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace farris {

struct PartitionLine {
  std::string_view text;
  uint64_t number = 0;
};

// Whether `line`, which stands above the first partition, is a title and not a faulty partition.
bool IsPartitionTitle(std::string_view line, std::string_view first_partition);

// `line`, without the marks that a spreadsheet puts between thousands, as in "1,080".
std::string WithPlainNumbers(std::string_view line);

class PartitionTable {
 public:
  // Finds the columns. Gives nothing if `lines` are not such a table.
  static std::optional<PartitionTable> Of(std::span<const PartitionLine> lines);

  // "first-last", or nothing if the row lacks either.
  std::string SitesOf(std::string_view line, std::string& name) const;

 private:
  char separator_ = ' ';
  size_t first_ = 0;
  size_t last_ = 1;
  std::optional<size_t> name_;
};

}  // namespace farris
