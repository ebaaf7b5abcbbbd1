// Estimates one locus's own tree: neighbour joining, then a climb by parsimony, then one by
// likelihood if the locus is divergent enough to need it.
#pragma once

#include <cstdint>
#include <vector>

#include "lib/base/table.h"
#include "lib/gene_tree/likelihood.h"
#include "lib/gene_tree/parsimony.h"
#include "lib/locus/locus.h"
#include "lib/locus/pair_kernel.h"
#include "lib/tree/bionj.h"
#include "lib/tree/tree.h"

namespace farris {

// Checkpoints record this. Raise it whenever a locus would get another tree.
constexpr uint16_t kLocusTreeMethod = 2;

// The weight of an edge that is beyond doubt.
constexpr uint32_t kFullEdge = 1024;

// Holds scratch memory for reuse.
class GeneTreeBuilder {
 public:
  // Fills `paths`, by PairIndex of the rows, with the summed weights of the edges between them,
  // and with 0 for a pair that the tree lacks.
  void Build(const Locus& locus, const PairCounts& counts, std::vector<uint32_t>& paths);

  // These are of the last locus. It has no tree unless four of its rows have enough sites.
  void Export(RootedTree& tree);
  size_t informative_sites() const { return row_.size() < 4 ? 0 : parsimony_.informative_sites(); }

 private:
  // Summed over the pairs of chosen rows.
  struct Divergence {
    uint64_t compared = 0, different = 0, transversions = 0;
  };

  // A set of identical rows.
  struct Haplotype {
    int row = 0;      // one of them
    int subtree = 0;  // its place in `tops_`
    uint64_t copies = 0;
  };

  struct LeafInOrder {
    int row = 0;
    uint32_t fork_depth = 0;  // where it parts from the leaf before
  };

  void ChooseRows(const Locus& locus);
  void JoinIdenticalRows(const Locus& locus);
  Divergence MeasureDistances(const PairCounts& counts);
  void WeighEdges(int64_t sites, const Divergence& divergence);
  void MeasureDepths();
  void SumPaths(std::vector<uint32_t>& paths);

  std::vector<int64_t> coverage_;
  std::vector<int> row_;  // of each leaf
  std::vector<const uint64_t*> planes_;
  // A hash table of leaves. Abseil's cannot be destroyed safely after it has run out of memory.
  std::vector<int> first_with_bases_;
  std::vector<Haplotype> haplotypes_;  // in order of row
  std::vector<size_t> haplotype_of_;   // each subtree
  std::vector<int> tops_;              // the top node of each haplotype's subtree
  Table<float> distances_;             // between those
  std::vector<int32_t> row_counts_;
  std::vector<float> row_distances_;
  std::vector<uint32_t> depth_;                                   // by node
  std::vector<LeafInOrder> in_order_;                             // depth first
  std::vector<uint32_t> row_depth_, if_in_tree_, meeting_depth_;  // by row
  BioNj joiner_;
  Parsimony parsimony_;
  Likelihood likelihood_;
  std::vector<uint32_t> weight_;  // of the edge from each node towards leaf 0
  bool of_snps_ = false;          // with no constant sites, no model of repeated changes applies
  Alphabet alphabet_ = Alphabet::kDna;
  bool by_likelihood_ = false;
  int64_t sites_ = 0;
  Changes changes_;
  std::vector<int32_t> exported_as_;
  Tree tree_;
  Traversal traversal_;
};

}  // namespace farris
