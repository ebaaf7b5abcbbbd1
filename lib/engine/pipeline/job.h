// An entry on its way from the input to the engine.
#pragma once

#include <optional>

#include "lib/engine/ledger/change.h"
#include "lib/io/entry.h"
#include "lib/io/samples/align_locus.h"
#include "lib/stats/summary.h"

namespace farris {

struct Job : Entry {
  explicit Job(Entry entry) : Entry(std::move(entry)) {}
  size_t Memory() const {
    return sizeof(Job) +
           (summary ? summary->Memory()
            : locus ? locus->Memory()
                    : 0) +
           (sequences ? sequences->set.Memory() : 0);
  }
  size_t Rows() const {
    return locus ? locus->rows().size() : sequences ? sequences->set.rows.size() : 0;
  }

  bool busy = false;  // under the pipeline's lock: a thread is preparing it, and owns all the rest
  bool refined = false;
  std::optional<Change> change;
  bool counts = true;     // the change brings content that the state lacks
  bool replaces = false;  // and takes some away
  std::optional<LocusSummary> summary;
};

}  // namespace farris
