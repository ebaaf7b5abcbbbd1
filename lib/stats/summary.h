// What one locus gives the running statistics.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/hash.h"
#include "lib/gene_tree/builder.h"
#include "lib/gene_tree/masking.h"
#include "lib/locus/locus.h"
#include "lib/locus/pair_kernel.h"
#include "lib/stats/family_summary.h"
#include "lib/stats/recycled.h"

namespace farris {

// Two taxa in one locus. With several individuals, counts are summed and paths averaged over every
// pair of them.
struct PairSummary {
  std::array<SiteCounts, 2> halves;
  uint32_t sites = 0;  // compared, for one pair of individuals
  uint32_t path = 0;   // in the locus tree; 0 if the tree lacks the pair

  uint64_t compared() const { return uint64_t{halves[0].compared} + halves[1].compared; }
  uint64_t different() const { return uint64_t{halves[0].different} + halves[1].different; }
};

struct SummaryOptions {
  bool mask = true;
  bool keep_loci = false;  // list every locus, even past the cap on gene trees

  bool operator==(const SummaryOptions&) const = default;
};

// How a locus was summarised. Checkpoints hold these bytes.
struct Treatment {
  DataKind kind = DataKind::kAlignment;
  uint8_t masked = 0;
  uint16_t tree_method = 0;  // kLocusTreeMethod; 0 for a given tree

  auto operator<=>(const Treatment&) const = default;
};

// Equal loci are separate loci, so each has a number among those of its content and group. The key
// is a hash of the three. Which of the equal loci has which number makes no difference to a state.
constexpr uint64_t KeyOf(uint64_t content, uint32_t group, uint32_t copy) {
  return group == 0 && copy == 0 ? content : HashPair(content, uint64_t{group} << 32 | copy);
}
inline uint32_t GroupDigest(const Locus& locus) {
  return locus.group() ? Scatter(*locus.group()) | 1 : 0;
}

// It stands alone: nothing in it refers to the reader or to a state.
struct LocusSummary {
  Locus as_read;
  Locus locus;  // the same rows and hash, less the masked stretches
  std::vector<MaskedStretch> masked;
  Treatment treatment;
  bool keep_past_cap = false;
  uint32_t copy = 0;  // its number among equal loci, which the engine sets

  std::vector<int> first_row;   // of each taxon in the locus, then the number of rows
  Recycled<PairSummary> pairs;  // by PairIndex of those taxa
  RootedTree tree;
  uint32_t informative_sites = 0;  // among the rows of the tree
  // In a gene family, each pair of taxa comes from the first piece that has both.
  std::optional<FamilySummary> family;

  int taxa() const { return static_cast<int>(first_row.size()) - 1; }
  const std::string& taxon_name(int taxon) const { return locus.rows()[first_row[taxon]].taxon(); }
  uint64_t key() const { return KeyOf(locus.hash(), GroupDigest(locus), copy); }
  uint64_t MaskedIn(int first, int end) const;  // bases, in those rows
  size_t Memory() const;
};

// From pairs of rows to pairs of taxa. `paths` may be empty.
void PoolIndividuals(const PairCounts& counts, const std::vector<uint32_t>& paths,
                     const std::vector<int>& first_row, std::vector<PairSummary>& pairs);

// Holds scratch memory, so keep one for each thread.
class Summariser {
 public:
  // How many threads may each work on a locus with so many rows, without taking too much memory.
  static size_t MostAtOnce(size_t rows);

  // A pure function of the locus.
  LocusSummary Summarise(const Locus& locus, const SummaryOptions& options = {});
  // With no more than the reservoir needs: no pairs and no tree, unless it is a gene family.
  LocusSummary OnlyMask(const Locus& locus, const SummaryOptions& options);

 private:
  void Mask(const Locus& locus, const SummaryOptions& options);
  void CountPairs(const PackedMatrix& matrix);
  void BuildTree();
  void PoolOrthologs();

  std::vector<const uint64_t*> planes_;
  Masker masker_;
  PairCounts counts_;
  GeneTreeBuilder tree_;
  std::vector<uint32_t> paths_;
  std::shared_ptr<Recycled<PairSummary>::Spare> spare_pairs_;  // made when first needed
  LocusSummary summary_;
};

}  // namespace farris
