// A locus on its way from the input to the engine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "lib/base/status.h"
#include "lib/engine/checkpoint/bookmark.h"
#include "lib/engine/checkpoint/fingerprint.h"
#include "lib/io/piece.h"
#include "lib/locus/locus.h"
#include "lib/stats/summary.h"

namespace farris {

struct Selected {
  size_t LocusBytes() const {
    return locus.rows().size() * (locus.words() * kPlanes * sizeof(uint64_t) + sizeof(Locus::Row));
  }

  Locus locus;
  Place place;
  uint64_t file = kNoFile;
  std::optional<Piece> piece;
  Bookmark bookmark;  // for the state to keep once this locus is counted; mostly empty

  // Set by the thread that summarises it. The summary is kept only if it must wait its turn.
  Fingerprint print;
  std::optional<LocusSummary> summary;
};

}  // namespace farris
