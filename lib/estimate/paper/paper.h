// Algorithms 2 and 1 of Dasarathy, Mossel, Nowak and Roch as written, with their errata mended.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "lib/base/progress.h"
#include "lib/base/record.h"
#include "lib/estimate/options.h"
#include "lib/locus/sample.h"
#include "lib/tree/newick.h"

namespace farris {

// Runs both algorithms on three taxa (indices into `taxa`), and adds their working to `record`.
void DescribePaperTriplet(const std::vector<std::string>& taxa, const Sample& loci,
                          std::array<int, 3> triple, const PaperOptions& options, Record& record);

struct PaperTree {
  // The taxa first, in their order. Where no triple decides, a node has more than two children.
  // Support is the share of the triples across a branch that agree with it, each counted by how
  // sure it is; an unresolved triple counts against. Lengths are NaN.
  RootedTree tree;
  double root_support = 0;  // the lesser support of the root's two sides; 0 if it has more
  int64_t triples = 0;      // tested
  int64_t unresolved = 0;
};

// With more taxa than this, only a sample of the triples is tested.
constexpr size_t kPaperTaxaInFull = 50;

// The rooted tree that fits most triples, as far as moving subtrees can find it.
absl::StatusOr<PaperTree> FitPaperTree(const std::vector<std::string>& taxa, const Sample& loci,
                                       const PaperOptions& options, const Progress& progress);

}  // namespace farris
