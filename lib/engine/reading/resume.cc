#include "lib/engine/reading/resume.h"

#include <algorithm>

namespace farris {
namespace {

bool HasMarkedRow(const Locus& locus, const std::vector<uint32_t>& marks) {
  for (size_t row = 0; row < locus.rows().size(); ++row) {
    if (std::binary_search(marks.begin(), marks.end(), RowMark(locus, row))) return true;
  }
  return false;
}

}  // namespace

Resume::Resume(const Ledger& ledger) : counted_(ledger.Sorted()), met_(counted_.size()) {
  for (const Fingerprint& print : counted_) {
    Name& name = names_.try_emplace(names_.end(), print.file)->second;
    ++name.missing;
    name.marks.insert(name.marks.end(), print.marks.begin(), print.marks.end());
  }
  for (auto& [key, name] : names_) std::sort(name.marks.begin(), name.marks.end());
}

Resume::Fate Resume::Meet(const Locus& locus, uint64_t key, uint64_t input) {
  const auto found = names_.find(key);
  if (found == names_.end()) return Fate::kNew;
  Name& name = found->second;
  File& file = files_.try_emplace(input, File{.key = key, .take = {}}).first->second;
  if (key != kNoFile) file.take.push_back(false);

  const Fingerprint print = Fingerprint::Of(locus, key);
  const auto [first, last] = std::equal_range(counted_.begin(), counted_.end(), print);
  // Among loci that are mostly new, one that hardly varies is equal to a counted one by chance.
  const bool credible = print.distinctive() || file.counted >= file.others;
  if (first != last && credible && met_[first - counted_.begin()] < last - first) {
    ++met_[first - counted_.begin()];
    --name.missing;
    ++file.counted;
    return Fate::kCounted;
  }
  ++file.others;
  if (key == kNoFile || name.missing == 0) return Fate::kNew;
  file.take.back() = true;
  ++file.deferred;
  file.alike += HasMarkedRow(locus, name.marks);
  return Fate::kDeferred;
}

bool Resume::HasChanged(const File& file, uint64_t least_missing) const {
  const uint64_t missing = names_.at(file.key).missing;
  if (missing == 0) return false;
  if (file.counted > missing) return true;  // it holds most of what was counted under its name
  if (file.deferred == 0) return false;
  return file.alike * 2 >= std::min(file.deferred, missing) || missing > least_missing;
}

Resume::Verdict Resume::Decide() const {
  // In a folder that was counted before, the files that match leave nothing of their names missing,
  // or as much as was counted from other folders with the same names.
  uint64_t least_missing = UINT64_MAX;
  for (const auto& [input, file] : files_) {
    if (file.key == kNoFile || file.counted == 0) continue;
    least_missing = std::min(least_missing, names_.at(file.key).missing);
  }
  Verdict verdict;
  for (const auto& [input, file] : files_) {
    if (file.key == kNoFile) continue;
    if (HasChanged(file, least_missing)) {
      verdict.changed.push_back(input);
    } else if (file.deferred) {
      verdict.again.emplace(input, file.take);
      if (names_.at(file.key).missing) verdict.reused.push_back(input);
    }
  }
  for (const auto& [key, name] : names_) verdict.missing += name.missing;
  return verdict;
}

}  // namespace farris
