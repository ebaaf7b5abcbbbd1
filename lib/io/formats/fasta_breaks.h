// Where one locus ends and the next begins in a stream of FASTA records, which marks neither.
// A repeated name shows that a new locus has begun. When loci lack taxa, it may have begun some
// rows earlier, and the rows' lengths and likeness tell where.
#pragma once

#include <cstddef>
#include <optional>

#include "lib/io/formats/alignment.h"

namespace farris {

// Whether row `row` is clearly of one locus with rows 0 to `anchor`.
bool BelongsWithFirstRows(const Alignment& rows, size_t row, size_t anchor);

// The last row repeats the name of row `anchor`. Gives the first row of the last row's locus.
size_t StartOfLastLocus(const Alignment& rows, size_t anchor);

// Whether the last two rows begin a new locus, though no name has been repeated.
bool LastTwoRowsAreNew(const Alignment& rows);

// If `rows`, under different headers, are runs of unrelated loci with the same taxa: the rule that
// picks the taxon out of the headers.
std::optional<NameRule> RuleOfJoinedLoci(const Alignment& rows);

}  // namespace farris
