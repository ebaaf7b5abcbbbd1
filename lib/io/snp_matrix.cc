#include "lib/io/snp_matrix.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace farris {
namespace {

// A locus shorter than this can lack constant sites by chance.
constexpr int64_t kLeastSnpMatrixSites = 50;

struct ColumnCounts {
  int64_t variable = 0;
  int64_t two_bases = 0;        // of those
  int64_t constant_so_far = 0;  // one base, but missing from some rows
  bool has_constant = false;    // one base, in every row
};

ColumnCounts CountColumns(const Alignment& alignment) {
  ColumnCounts counts;
  for (size_t word = 0; word < Words(alignment.sites()) && !counts.has_constant; ++word) {
    std::array<uint64_t, 4> has_base = {};
    uint64_t in_every_row = ~uint64_t{0};
    for (size_t row = 0; row < alignment.size(); ++row) {
      const auto [low, high, known] = alignment[row].bits.word(word);
      has_base = {has_base[0] | (known & ~low & ~high), has_base[1] | (low & ~high),
                  has_base[2] | (~low & high), has_base[3] | (low & high)};
      in_every_row &= known;
    }
    uint64_t one = 0, two = 0, three = 0;  // at least so many bases
    for (const uint64_t has : has_base) {
      three |= two & has;
      two |= one & has;
      one |= has;
    }
    counts.variable += std::popcount(two);
    counts.two_bases += std::popcount(two & ~three);
    counts.constant_so_far += std::popcount(one & ~two);
    counts.has_constant = (in_every_row & ~two) != 0;
  }
  return counts;
}

}  // namespace

// A large matrix gets loci that can have trees, and a small one enough loci for support.
int64_t DefaultSnpWindow(int64_t sites) { return std::clamp<int64_t>(sites / 128, 1, 100); }

bool IsSnpMatrix(const Alignment& alignment, SnpMatrices expected) {
  if (expected == SnpMatrices::kNone || alignment.size() < 2) return false;
  const ColumnCounts counts = CountColumns(alignment);
  if (counts.has_constant) return false;
  if (expected == SnpMatrices::kAll) return true;
  // Heterozygotes such as R are read as missing, so some SNPs look constant. And a gene that has
  // changed at every site is told from SNPs by its many sites with three or four bases.
  const int64_t least_share_of_two = alignment.sites() < kLongSnpMatrixSites ? 2 : 4;
  return counts.variable >= kLeastSnpMatrixSites && counts.variable >= 9 * counts.constant_so_far &&
         counts.two_bases * least_share_of_two >= counts.variable;
}

}  // namespace farris
