// Loci from rows in memory, and the options' effect on a locus.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "lib/base/status.h"
#include "lib/io/read_options.h"
#include "lib/locus/locus.h"

namespace farris {

// Names are kept as they are. Refuses ragged rows, a repeated name, protein and no rows at all.
absl::StatusOr<Locus> LocusFromRows(std::span<const std::string_view> names,
                                    std::span<const std::string_view> rows);

// What Refine did, for the reader's notes.
struct Refinements {
  unsigned marks = 0;            // of Mark
  std::vector<size_t> excluded;  // the indices in `exclude` that matched
};

// Applies `exclude`, `map`, `min_taxa` and `min_sites`, after `rule` if there is one. Gives nothing
// if the filters drop the locus, or no row of it has a known site. The group is kept.
absl::StatusOr<std::optional<Locus>> Refine(Locus locus, const ReadOptions& options,
                                            const NameRule* rule = nullptr,
                                            Refinements* done = nullptr);

}  // namespace farris
