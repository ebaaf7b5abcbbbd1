#include "lib/engine/checkpoint/fingerprint.h"

#include <bit>

#include "lib/base/hash.h"
#include "lib/io/inputs.h"

namespace farris {
namespace {

// Each variable site could have been at any other, so it is worth log2(sites) bits against chance.
constexpr int kDistinctiveBits = 40;

bool IsDistinctive(const Locus& locus) {
  const size_t words = locus.words();
  const int bits_a_site = std::bit_width(static_cast<uint64_t>(locus.sites())) - 1;
  int bits = 0;
  for (size_t w = 0; w < words && bits < kDistinctiveBits; ++w) {
    uint64_t low_set = 0, low_clear = 0, high_set = 0, high_clear = 0;
    for (size_t row = 0; row < locus.rows().size(); ++row) {
      const uint64_t* at = locus.planes(row) + w;
      low_set |= at[kLow * words];
      low_clear |= at[kLow * words] ^ at[kKnown * words];
      high_set |= at[kHigh * words];
      high_clear |= at[kHigh * words] ^ at[kKnown * words];
    }
    bits += bits_a_site * std::popcount((low_set & low_clear) | (high_set & high_clear));
  }
  return bits >= kDistinctiveBits;
}

// The same for the same bits, however they are cut into runs.
class BitHash {
 public:
  void Append(uint64_t bits, int count) {
    pending_ |= bits << held_;
    if (held_ + count >= 64) {
      hash_ = HashPair(hash_, pending_);
      pending_ = held_ ? bits >> (64 - held_) : 0;
    }
    held_ = (held_ + count) % 64;
  }
  uint64_t Finish() const { return HashPair(HashPair(hash_, pending_), held_); }

 private:
  uint64_t hash_ = 0;
  uint64_t pending_ = 0;
  int held_ = 0;
};

}  // namespace

uint64_t FileKey(std::string_view path) { return HashText(OwnName(path)) | 1; }

uint32_t RowMark(const Locus& locus, size_t row) {
  const size_t words = locus.words();
  BitHash low, high;
  for (size_t w = 0; w < words; ++w) {
    const uint64_t* at = locus.planes(row) + w;
    for (uint64_t known = at[kKnown * words]; known;) {
      const int start = std::countr_zero(known);
      const int count = std::countr_one(known >> start);
      const uint64_t run = ~uint64_t{0} >> (64 - count);
      low.Append(at[kLow * words] >> start & run, count);
      high.Append(at[kHigh * words] >> start & run, count);
      known &= ~(run << start);
    }
  }
  return static_cast<uint32_t>(HashPair(low.Finish(), high.Finish()));
}

Fingerprint Fingerprint::Of(const Locus& locus, uint64_t file) {
  Fingerprint print{file, (locus.hash() & ~uint64_t{1}) | uint64_t{IsDistinctive(locus)}};
  if (!locus.rows().empty()) {
    print.marks = {RowMark(locus, 0), RowMark(locus, locus.rows().size() - 1)};
  }
  return print;
}

}  // namespace farris
