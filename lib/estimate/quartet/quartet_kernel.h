// Counts the weighted quartets of one gene tree, without listing them.
//
// Given four groups of taxa, a quartet is one tip from each. The gene tree pairs them up in one of
// three ways, and the quartet weighs 1 - prod(1 - s) over the branches between its two pairs, where
// s is a branch's support (Zhang and Mirarab 2022, Mol. Biol. Evol. 39: msac215). That is the
// chance that at least one of those branches is real. The individuals of a species share its one
// vote equally.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "lib/estimate/quartet/group_sets.h"
#include "lib/stats/gene_trees.h"

namespace farris {

// Many sets of four groups, laid out so that one walk of a tree serves a vector of them.
class GroupTables {
 public:
  static constexpr size_t kMostLanes = 16;
  struct alignas(64) Lanes {
    std::array<float, kMostLanes> of{};
  };
  using ByGroup = std::array<Lanes, 4>;

  // The taxa of one run are in the same groups in all its sets.
  struct Batch {
    std::vector<uint16_t> run_of;  // by place in the order
    std::vector<int> ends;         // by run
    std::vector<ByGroup> member;   // by run: 1 where it is in the group
  };

  explicit GroupTables(const GroupSets& sets);
  explicit GroupTables(std::span<const FourGroups> sets) : GroupTables(GroupSets(sets)) {}

  const std::vector<int>& order() const { return order_; }
  size_t lanes() const { return lanes_; }  // the sets in a batch
  const std::vector<Batch>& batches() const { return batches_; }

 private:
  std::vector<int> order_;
  size_t lanes_;
  std::vector<Batch> batches_;
};

// Holds scratch memory, so keep one for each thread.
class QuartetKernel {
 public:
  // The trees and the tables must outlive it.
  QuartetKernel(const GeneTrees& trees, size_t taxa, const GroupTables& tables);

  // Returns false, and counts nothing, if no branch of the locus's tree has any support. A gene
  // family's trees of orthologs are counted together, as one locus.
  bool Count(const KeptLocus& locus);
  // Of the last locus, by batch: the summed weights of AB|CD, AC|BD and AD|BC, and the number of
  // quartets.
  const GroupTables::ByGroup& counts(size_t batch) const { return counts_[batch]; }
  float weight(size_t set, int pairing) const {
    return counts_[set / tables_.lanes()][pairing].of[set % tables_.lanes()];
  }
  float quartets(size_t set) const { return weight(set, 3); }

  // The tree as a program for a stack: push a tip, or join the top two subtrees.
  struct Step {
    int32_t place;  // of a tip's taxon in the order; -1 for a join
    float value;    // a tip's share of its species, or the support of the branch above a join
  };
  struct Subtree {
    GroupTables::ByGroup tips;
    std::array<GroupTables::Lanes, 6> pairs;  // the weight of AB, CD, AC, BD, AD, BC within it
  };
  // Most subtrees lie within one run, and need only their number of tips.
  struct Plain {
    int32_t run;  // -1 if its Subtree is in use
    float tips;
  };
  // The subtree that a step completes. With many taxa, a batch's sets split only a small part of a
  // tree, and these let a walk take each subtree that lies within one run as if it were a tip.
  struct Extent {
    uint16_t lowest, highest;  // of its taxa's places
    int32_t first_step;
    float tips;
  };
  struct Scratch {
    std::vector<Step> steps, shortened;
    std::vector<Extent> extents;      // by step; empty if the sets are too few to repay them
    std::vector<int> present_before;  // by place: how many earlier taxa the locus has
    std::vector<Subtree> subtrees;
    std::vector<Plain> plain;
  };

 private:
  bool Compile(const KeptLocus& locus);
  void MeasureExtents();

  const GroupTables& tables_;
  // By individual. Those that the order lacks share the place past its end.
  std::vector<int32_t> place_of_;
  std::vector<int> copies_;  // by place
  Scratch scratch_;
  std::vector<GroupTables::ByGroup> counts_;  // by batch
};

}  // namespace farris
