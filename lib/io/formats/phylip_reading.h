// One way to read a PHYLIP matrix. The format does not say how its names end or how its rows are
// laid out, so the parser follows every way that fits, and most fail within a line or two.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "lib/base/status.h"
#include "lib/io/formats/alignment.h"

namespace farris {

struct PhylipHeader {
  int64_t rows = 0;
  int64_t sites = 0;
};

// Two counts, and perhaps option letters.
std::optional<PhylipHeader> ParsePhylipHeader(std::string_view line);

class PhylipReading {
 public:
  PhylipReading(PhylipHeader header, Alignment storage)
      : header_(header), alignment_(std::move(storage)) {}

  // Takes a line that is not blank. Other ways to take it, if there are any, go to `forks`.
  void ReadLine(std::string_view line, uint64_t number, std::vector<PhylipReading>& forks);
  // Fails it, for the matrix has ended.
  void EndEarly(uint64_t number);

  bool failed() const { return !fault_.ok(); }
  bool complete() const { return !failed() && full_rows_ == header_.rows; }
  const absl::Status& fault() const { return fault_; }  // without its place
  uint64_t fault_line() const { return fault_line_; }
  int64_t cells() const { return cells_; }
  Alignment& alignment() { return alignment_; }

 private:
  // How a name ends: at a space; at two spaces or a tab, as in PAML; after ten characters; or at
  // the last space.
  enum Style : unsigned { kRelaxed = 1, kWide = 2, kStrict = 4, kLastSpace = 8 };
  enum class Layout { kUnknown, kSequential, kInterleaved };
  struct Split {
    std::string_view name;
    std::string_view letters;
  };

  static Split SplitName(std::string_view line, Style style);
  void StartRow(std::string_view line, uint64_t number, std::vector<PhylipReading>& forks);
  void AddRow(const Split& split, uint64_t number);
  void ContinueRow(size_t row, std::string_view line, uint64_t number);
  void Append(size_t row, std::string_view letters, uint64_t number);
  void Fail(absl::Status fault, uint64_t number);
  absl::Status WrongLength(size_t row, int64_t sites) const;

  PhylipHeader header_;
  Alignment alignment_;
  unsigned styles_ = kRelaxed | kWide | kStrict | kLastSpace;
  Layout layout_ = Layout::kUnknown;
  size_t next_row_ = 0;  // of an interleaved block
  int64_t full_rows_ = 0;
  int64_t doubtful_names_ = 0;
  int64_t cells_ = 0;
  absl::Status fault_;
  uint64_t fault_line_ = 0;
};

}  // namespace farris
