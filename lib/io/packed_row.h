// A row of an alignment that is still being read, and the kernel that fills it from letters.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace farris {

// Up to 64 sites, coded as in Locus.
struct SiteBits {
  uint64_t low = 0;
  uint64_t high = 0;
  uint64_t known = 0;
};

class PackedRow {
 public:
  int64_t sites() const { return sites_; }
  const SiteBits& word(size_t index) const { return words_[index]; }
  size_t bytes() const { return words_.capacity() * sizeof(SiteBits); }
  // The `count` (1 to 64) sites from `first`, which must all exist.
  SiteBits Get(int64_t first, int count) const;

  void Clear();  // keeps the memory
  // `bits` must be zero from bit `count` (0 to 64) up.
  void Append(const SiteBits& bits, int count) {
    const auto sites = static_cast<uint64_t>(sites_);
    if (words_.size() < sites / 64 + 2) Grow();
    SiteBits* at = words_.data() + sites / 64;
    const unsigned used = sites % 64;
    at[0].low |= bits.low << used;
    at[0].high |= bits.high << used;
    at[0].known |= bits.known << used;
    at[1].low = bits.low >> 1 >> (63 - used);
    at[1].high = bits.high >> 1 >> (63 - used);
    at[1].known = bits.known >> 1 >> (63 - used);
    sites_ = static_cast<int64_t>(sites + count);
  }

 private:
  void Grow();

  std::vector<SiteBits> words_;  // those past the one that takes the next site hold anything
  int64_t sites_ = 0;
};

struct Packed {
  size_t bytes = 0;
  uint64_t newlines = 0;
  uint64_t dots = 0;
};

// Appends the sites of `text` to `row`, passing over white space, up to the first byte that is
// neither. A dot is a copy of `first_row`'s site if that is given, and missing if not.
Packed PackLetters(std::string_view text, PackedRow& row, const PackedRow* first_row = nullptr);

// Whether PackLetters takes `c` for a site.
bool IsSiteLetter(char c);

// The sites that are known in both rows, and those of them that differ.
struct Likeness {
  int64_t compared = 0;
  int64_t different = 0;
};
Likeness Compare(const PackedRow& a, const PackedRow& b);

}  // namespace farris
