// BioNJ (Gascuel 1997): neighbour joining that weighs distances by their variance.
//
// Searching every pair before each join takes cubic time. So while many clusters are left, each one
// remembers its best partner, and only those pairs are searched, as in fast neighbour joining
// (Elias and Lagergren 2009). The partners are all found afresh from time to time.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "lib/base/table.h"
#include "lib/tree/tree.h"

namespace farris {

// Holds scratch memory for reuse.
class BioNj {
 public:
  // With this many clusters or fewer, every pair is searched.
  static constexpr int kFullSearchClusters = 64;

  // `distances` are finite, by PairIndex, for three leaves or more. Ties go to the first pair.
  void Join(int leaves, std::span<const float> distances, Tree& tree);

  // Finishes a tree that is joined as far as three or more subtrees, with these top nodes. Its
  // forks so far must be its lowest-numbered ones. `distances` are between the subtrees.
  void JoinSubtrees(std::span<const int> tops, std::span<const float> distances, Tree& tree);

 private:
  // Each takes the number of clusters that are left, and a < b.
  void Merge(int a, int b, int clusters);
  void FindPartners(int clusters);
  std::pair<int, int> ClosestPartners(int clusters);
  void UpdatePartners(int a, int b, int clusters);

  Table<float> distance_;     // by PairIndex of the clusters that are left
  std::vector<float> total_;  // of each cluster's distances
  // BioNJ's variance of a pair is always its distance plus this number for each of the two.
  std::vector<float> extra_variance_;
  std::vector<int> node_;
  std::vector<float> to_joined_;  // each cluster's distance to the one that was made last
  std::vector<int> partner_;
  std::vector<float> to_partner_;
  std::vector<float> criterion_;  // by cluster, for the join in question
};

}  // namespace farris
