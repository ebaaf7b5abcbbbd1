// A fingerprint is the few bytes by which the ledger recognises a locus: hashes of its file's name,
// of its content, and of two of its rows. Checkpoints hold them, so they can never change.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string_view>

#include "lib/locus/locus.h"

namespace farris {

constexpr uint64_t kNoFile = 0;  // for loci from memory or from a pipe

// Of the file's own name, so that moving its folder changes nothing. Never kNoFile.
uint64_t FileKey(std::string_view path);

// Of a row's bases alone, so that it outlasts a new alignment of the locus.
uint32_t RowMark(const Locus& locus, size_t row);

struct Fingerprint {
  static Fingerprint Of(const Locus& locus, uint64_t file);

  // Whether the locus varies too much for another to equal it by chance.
  bool distinctive() const { return content & 1; }
  auto operator<=>(const Fingerprint&) const = default;

  uint64_t file = kNoFile;
  uint64_t content = 0;                // the locus's hash, but for the lowest bit
  std::array<uint32_t, 2> marks = {};  // of its first and last rows
};

}  // namespace farris
