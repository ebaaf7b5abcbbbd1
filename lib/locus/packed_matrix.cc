#include "lib/locus/packed_matrix.h"

#include <algorithm>
#include <array>
#include <bit>

#include "lib/base/hash.h"
#include "lib/base/wide_vectors.h"
#include "lib/locus/planes.h"

namespace farris {
namespace {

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

void CopyTrack(const SiteTrack& track, size_t words, uint64_t* __restrict to) {
  const SiteBits* const from = &track.word(0);
  for (size_t w = 0; w < words; ++w) {
    to[kLow * words + w] = from[w].low;
    to[kHigh * words + w] = from[w].high;
    to[kKnown * words + w] = from[w].known;
  }
}

std::vector<uint64_t> PlanesOfRows(size_t rows, size_t words, Alphabet alphabet,
                                   absl::FunctionRef<const PackedRow&(size_t)> row_at) {
  const size_t row_words = PlanesIn(alphabet) * words;
  std::vector<uint64_t> planes(rows * row_words);
  for (size_t at = 0; at < rows && words > 0; ++at) {
    const PackedRow& row = row_at(at);
    CopyTrack(row, words, &planes[at * row_words]);
    if (alphabet == Alphabet::kProtein)
      CopyTrack(row.places(), words, &planes[at * row_words + kPlanes * words]);
  }
  return planes;
}

}  // namespace

PackedMatrix::PackedMatrix(size_t rows, int64_t sites,
                           absl::FunctionRef<const PackedRow&(size_t)> row, Alphabet alphabet)
    : PackedMatrix(rows, sites, PlanesOfRows(rows, Words(sites), alphabet, row), alphabet) {}

PackedMatrix::PackedMatrix(size_t rows, int64_t sites, std::vector<uint64_t> planes,
                           Alphabet alphabet)
    : alphabet_(alphabet),
      rows_(rows),
      sites_(sites),
      words_(Words(sites)),
      row_words_(PlanesIn(alphabet) * words_),
      planes_(std::make_shared<const std::vector<uint64_t>>(std::move(planes))) {}

void PackedMatrix::Prefetch() const {
  constexpr size_t kMostWords = 8192, kWordsInALine = 8;
  for (size_t word = 0; word < std::min(rows_ * row_words_, kMostWords); word += kWordsInALine)
    __builtin_prefetch(planes(0) + word);
}

int64_t PackedMatrix::KnownSites(size_t row) const {
  return WithWideVectors([known = std::span(planes(row) + kKnown * words_, words_)] {
    int64_t count = 0;
    for (const uint64_t word : known) count += CountSetBits(word);
    return count;
  });
}

bool PackedMatrix::IsEmpty(size_t row) const {
  const uint64_t* known = planes(row) + kKnown * words_;
  return std::all_of(known, known + words_, [](uint64_t word) { return word == 0; });
}

uint64_t PackedMatrix::VariableSites(size_t word) const {
  uint64_t varies = 0;
  for (size_t at = word; at < row_words_; at += words_) {
    uint64_t set = 0, clear = 0;
    for (size_t row = 0; row < rows_; ++row) {
      set |= planes(row)[at];
      clear |= planes(row)[at] ^ planes(row)[kKnown * words_ + word];
    }
    varies |= set & clear;
  }
  return varies;
}

bool PackedMatrix::VariesAt(int64_t sites) const {
  for (size_t w = 0; w < words_ && sites > 0; ++w) sites -= std::popcount(VariableSites(w));
  return sites <= 0;
}

PackedMatrix PackedMatrix::WithoutConstantSites() const {
  if (VariesAt(sites_)) return *this;
  std::vector<int64_t> kept;
  for (size_t w = 0; w < words_; ++w) {
    for (uint64_t left = VariableSites(w); left; left &= left - 1)
      kept.push_back(64 * w + std::countr_zero(left));
  }
  const size_t words = Words(kept.size()), all_planes = rows_ * row_words_ / words_;
  std::vector<uint64_t> packed(all_planes * words);
  for (size_t plane = 0; plane < all_planes; ++plane) {
    const uint64_t* const from = planes(0) + plane * words_;
    for (size_t s = 0; s < kept.size(); ++s)
      packed[plane * words + s / 64] |= (from[kept[s] / 64] >> kept[s] % 64 & 1) << s % 64;
  }
  return {rows_, static_cast<int64_t>(kept.size()), std::move(packed), alphabet_};
}

PackedMatrix PackedMatrix::With(const PackedMatrix& more_rows) const {
  std::vector<uint64_t> both(planes(0), planes(rows_));
  both.insert(both.end(), more_rows.planes(0), more_rows.planes(more_rows.rows_));
  return {rows_ + more_rows.rows_, sites_, std::move(both), alphabet_};
}

bool PackedMatrix::IsBefore(size_t row, size_t other) const {
  return std::lexicographical_compare(planes(row), planes(row + 1), planes(other),
                                      planes(other + 1));
}

uint64_t PackedMatrix::HashOfRow(size_t row) const { return HashBytes(planes(row), row_bytes()); }

uint32_t PackedMatrix::HashWithoutGaps(size_t row) const {
  BitHash low, high;
  std::array<BitHash, kPlacePlanes> places;
  for (size_t w = 0; w < words_; ++w) {
    const uint64_t* at = planes(row) + w;
    for (uint64_t known = at[kKnown * words_]; known;) {
      const int start = std::countr_zero(known);
      const int count = std::countr_one(known >> start);
      const uint64_t run = ~uint64_t{0} >> (64 - count);
      low.Append(at[kLow * words_] >> start & run, count);
      high.Append(at[kHigh * words_] >> start & run, count);
      for (size_t plane = kPlanes; plane < PlanesIn(alphabet_); ++plane)
        places[plane - kPlanes].Append(at[plane * words_] >> start & run, count);
      known &= ~(run << start);
    }
  }
  uint64_t hash = HashPair(low.Finish(), high.Finish());
  for (size_t plane = kPlanes; plane < PlanesIn(alphabet_); ++plane)
    hash = HashPair(hash, places[plane - kPlanes].Finish());
  return static_cast<uint32_t>(hash);
}

std::string PackedMatrix::Letters(size_t row) const {
  static constexpr std::array kLetters = {LettersByCode(Alphabet::kDna),
                                          LettersByCode(Alphabet::kProtein)};
  std::string letters(words_ * 64, 0);
  const std::array<char, 64>& by_code = kLetters[static_cast<int>(alphabet_)];
  // Eight sites at a time, with a byte for the code of each.
  for (int64_t first = 0; first < sites_; first += 8) {
    uint64_t codes = 0;
    for (size_t plane = 0; plane < PlanesIn(alphabet_); ++plane) {
      const uint64_t bits = planes(row)[plane * words_ + first / 64] >> first % 64;
      const uint64_t spread = ((bits & 0x7f) * 0x0002040810204081 | (bits & 0x80) << 49);
      codes |= (spread & 0x0101010101010101) << plane;
    }
    std::array<char, 8> eight;
#pragma GCC unroll 8
    for (int site = 0; site < 8; ++site) eight[site] = by_code[codes >> 8 * site & 0xff];
    std::ranges::copy(eight, &letters[first]);
  }
  letters.resize(sites_);
  return letters;
}

PackedMatrix PackedMatrix::Rows(std::span<const int> rows) const {
  if (rows.size() == rows_ && std::is_sorted(rows.begin(), rows.end())) return *this;
  std::vector<uint64_t> copied;
  copied.reserve(rows.size() * row_words_);
  for (const int row : rows) copied.insert(copied.end(), planes(row), planes(row + 1));
  return {rows.size(), sites_, std::move(copied), alphabet_};
}

PackedMatrix PackedMatrix::Without(std::span<const MaskedStretch> stretches) const {
  std::vector<uint64_t> planes = *planes_;
  for (const MaskedStretch& stretch : stretches) {
    uint64_t* const row = planes.data() + stretch.row * row_words_;
    for (size_t w = stretch.first / 64; w <= stretch.last / 64; ++w) {
      uint64_t within = ~uint64_t{0};
      if (w == stretch.first / 64) within &= ~uint64_t{0} << stretch.first % 64;
      if (w == stretch.last / 64) within &= ~uint64_t{0} >> (63 - stretch.last % 64);
      for (size_t at = w; at < row_words_; at += words_) row[at] &= ~within;
    }
  }
  return {rows_, sites_, std::move(planes), alphabet_};
}

}  // namespace farris
