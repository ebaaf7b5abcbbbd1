#include "lib/locus/locus.h"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "lib/base/hash.h"

namespace farris {

Locus::Locus(std::vector<Row> rows, int64_t sites, std::vector<uint64_t> planes)
    : rows_(std::move(rows)), sites_(sites), planes_(std::move(planes)) {
  std::erase_if(rows_, [&](const Row& row) {
    const uint64_t* known = planes_.data() + row.offset + kKnown * words();
    return std::all_of(known, known + words(), [](uint64_t word) { return word == 0; });
  });
  const auto before = [](const Row& a, const Row& b) {
    const int order = a.taxon().compare(b.taxon());
    return order != 0 ? order < 0 : a.name < b.name;
  };
  if (!std::is_sorted(rows_.begin(), rows_.end(), before)) {
    std::sort(rows_.begin(), rows_.end(), before);
  }
  hash_ = Scatter(sites_);
  for (const Row& row : rows_) {
    const size_t size = kPlanes * words() * sizeof(uint64_t);
    hash_ = HashPair(hash_, HashText(row.name, HashText(row.taxon())));
    hash_ = HashPair(hash_, HashBytes(planes_.data() + row.offset, size));
  }
}

int64_t CountKnown(const uint64_t* planes, size_t words) {
  int64_t count = 0;
  for (const uint64_t word : std::span(planes + kKnown * words, words)) {
    count +=
        ~word ? std::popcount(word) : 64;  // most words are full, and this count is not inlined
  }
  return count;
}

std::string Locus::Letters(size_t row) const {
  const uint64_t* words_of = planes(row);
  std::string letters(sites_, 'N');
  for (int64_t s = 0; s < sites_; ++s) {
    const auto bit = [&](Plane plane) { return words_of[plane * words() + s / 64] >> s % 64 & 1; };
    letters[s] = "NNNNAGCT"[bit(kKnown) * 4 + bit(kHigh) * 2 + bit(kLow)];
  }
  return letters;
}

}  // namespace farris
