// A bookmark says how far an input had been counted when a state was saved.
//
// The ledger alone tells that whenever the input holds everything counted under its name. It cannot
// when a second stream, or a second file of one name, is being added: a locus that equals a counted
// one may then be that one, or new and equal by chance. Only such inputs get a bookmark, and only
// until their reading ends, so finished states do not depend on the order of their loci.
#pragma once

#include <compare>
#include <cstdint>

#include "lib/base/hash.h"
#include "lib/engine/checkpoint/fingerprint.h"
#include "lib/locus/locus.h"

namespace farris {

struct Bookmark {
  void Pass(const Locus& locus) {
    ++loci;
    digest = HashPair(digest, locus.hash());
  }
  bool empty() const { return loci == 0; }
  auto operator<=>(const Bookmark&) const = default;

  uint64_t loci = 0;  // from the start of the input
  uint64_t file = kNoFile;
  uint64_t digest = 0;  // of those loci, in their order
};

}  // namespace farris
