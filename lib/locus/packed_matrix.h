// The letters of an alignment, packed into bits. Copies share them, so they are cheap.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "lib/base/bytes.h"
#include "lib/locus/alphabet.h"
#include "lib/locus/masked_stretch.h"
#include "lib/locus/packed_row.h"

namespace farris {

class PackedMatrix {
 public:
  PackedMatrix() = default;
  // The rows must be of that alphabet.
  PackedMatrix(size_t rows, int64_t sites, absl::FunctionRef<const PackedRow&(size_t)> row,
               Alphabet alphabet = Alphabet::kDna);
  // As in planes.h.
  PackedMatrix(size_t rows, int64_t sites, std::vector<uint64_t> planes,
               Alphabet alphabet = Alphabet::kDna);

  Alphabet alphabet() const { return alphabet_; }
  size_t rows() const { return rows_; }
  int64_t sites() const { return sites_; }
  size_t bytes() const { return rows_ * row_bytes(); }

  int64_t KnownSites(size_t row) const;
  bool IsEmpty(size_t row) const;
  bool VariesAt(int64_t sites) const;             // or more
  bool IsBefore(size_t row, size_t other) const;  // in an order that only the letters decide
  uint64_t HashOfRow(size_t row) const;
  uint32_t HashWithoutGaps(size_t row) const;  // the same however the row is aligned
  std::string Letters(size_t row) const;       // with N for missing, or X in protein

  PackedMatrix Rows(std::span<const int> rows) const;
  PackedMatrix Without(std::span<const MaskedStretch> stretches) const;

  PackedMatrix WithoutConstantSites() const;
  PackedMatrix With(const PackedMatrix& more_rows) const;  // of the same sites and alphabet

  // A few bytes for each letter that sets a row apart from the others.
  void EncodeSparse(ByteWriter& out) const;
  static std::optional<PackedMatrix> DecodeSparse(ByteReader& in, size_t rows, int64_t sites,
                                                  Alphabet alphabet);
  void Encode(ByteWriter& out) const;
  // Nothing, unless the bytes are a well-formed matrix of that size.
  static std::optional<PackedMatrix> Decode(ByteReader& in, size_t rows, int64_t sites,
                                            Alphabet alphabet);

  // For the kernels.
  void Prefetch() const;  // before a pass that takes a word of each row in turn
  size_t words() const { return words_; }
  size_t row_bytes() const { return row_words_ * sizeof(uint64_t); }
  const uint64_t* planes(size_t row) const { return planes_->data() + row * row_words_; }

 private:
  uint64_t VariableSites(size_t word) const;
  bool IsWellFormed() const;

  Alphabet alphabet_ = Alphabet::kDna;
  size_t rows_ = 0;
  int64_t sites_ = 0;
  size_t words_ = 0;  // in a plane
  size_t row_words_ = 0;
  std::shared_ptr<const std::vector<uint64_t>> planes_;
};

}  // namespace farris
