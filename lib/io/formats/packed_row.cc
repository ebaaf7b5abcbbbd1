#include "lib/io/formats/packed_row.h"

#include <algorithm>
#include <bit>

#include "lib/locus/locus.h"

namespace farris {

SiteBits PackedRow::Get(int64_t first, int count) const {
  const SiteBits* at = words_.data() + first / 64;
  const int skipped = static_cast<int>(first % 64);
  const uint64_t mask = ~uint64_t{0} >> (64 - count);
  const auto plane = [&](uint64_t SiteBits::*of) {
    const uint64_t later = skipped + count > 64 ? at[1].*of << (64 - skipped) : 0;
    return (at[0].*of >> skipped | later) & mask;
  };
  return {plane(&SiteBits::low), plane(&SiteBits::high), plane(&SiteBits::known)};
}

void PackedRow::Clear() {
  sites_ = 0;
  if (!words_.empty()) words_[0] = {};
}

SiteBits* PackedRow::Grow() {
  // Long rows grow slowly, or a large matrix would need twice its size.
  const size_t old = words_.size();
  const size_t size = old + std::max(old / 8, std::min<size_t>(old, 512) + 16);
  words_.reserve(size);
  words_.resize(size);
  return words_.data() + old;
}

Likeness Compare(const PackedRow& a, const PackedRow& b) {
  Likeness likeness;
  for (size_t w = 0; w < Words(std::min(a.sites(), b.sites())); ++w) {
    const SiteBits& x = a.word(w);
    const SiteBits& y = b.word(w);
    const uint64_t both = x.known & y.known;
    likeness.compared += std::popcount(both);
    likeness.different += std::popcount(both & ((x.low ^ y.low) | (x.high ^ y.high)));
  }
  return likeness;
}

}  // namespace farris
