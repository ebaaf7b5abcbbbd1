#include "lib/engine/reading/counted_loci.h"

#include <algorithm>

namespace farris {

CountedLoci::CountedLoci(const Ledger& ledger) : prints_(ledger.Sorted()), ticked_(prints_.size()) {
  for (const Fingerprint& print : prints_) {
    Name& name = names_.try_emplace(names_.end(), print.file)->second;
    ++name.missing;
    if (print.file == kNoFile) continue;
    name.marks.insert(name.marks.end(), print.marks.begin(), print.marks.end());
  }
  for (auto& [file, name] : names_) std::sort(name.marks.begin(), name.marks.end());
}

CountedLoci::Match CountedLoci::TickOff(const Fingerprint& print) {
  const auto [first, last] = std::equal_range(prints_.begin(), prints_.end(), print);
  if (first == last || ticked_[first - prints_.begin()] == last - first) return Match::kNone;
  ++ticked_[first - prints_.begin()];
  --names_.at(print.file).missing;
  return print.distinctive() ? Match::kSure : Match::kDoubtful;
}

uint64_t CountedLoci::Missing(uint64_t file) const {
  const auto name = names_.find(file);
  return name == names_.end() ? 0 : name->second.missing;
}

bool CountedLoci::SharesRow(const Locus& locus, uint64_t file) const {
  const std::vector<uint32_t>& marks = names_.at(file).marks;
  for (size_t row = 0; row < locus.rows().size(); ++row) {
    if (std::binary_search(marks.begin(), marks.end(), RowMark(locus, row))) return true;
  }
  return false;
}

}  // namespace farris
