#include "lib/estimate/paper/search.h"

#include <algorithm>
#include <bit>
#include <set>

#include "lib/base/hash.h"
#include "lib/estimate/paper/clade_support.h"

namespace farris {
namespace {

class TripleSearch {
 public:
  TripleSearch(int taxa, const TripleJudge& judge, uint64_t seed, const Progress& progress)
      : taxa_(taxa), judge_(judge), progress_(progress), random_(seed), tree_(taxa) {}

  absl::Status TestAll() {
    planned_ = static_cast<uint64_t>(taxa_) * (taxa_ - 1) * (taxa_ - 2) / 6;
    for (int a = 0; a < taxa_; ++a) {
      for (int b = a + 1; b < taxa_; ++b) {
        for (int c = b + 1; c < taxa_; ++c) FARRIS_TRY(Test({a, b, c}));
      }
    }
    return Climb(kSweepsInFull);
  }

  absl::Status TestInRounds() {
    const int draws = std::max(2, kLeastPlanned / (2 * kRounds * taxa_));
    planned_ = (static_cast<uint64_t>(2 * kRounds) * draws + kDrawsForSupport) * taxa_;
    for (int round = 0; round < kRounds; ++round) {
      FARRIS_TRY(TestNeighbours(draws));
      FARRIS_TRY(TestAcrossBranches(draws));
      FARRIS_TRY(Climb(kSweepsInRound));
    }
    return TestAcrossBranches(kDrawsForSupport);
  }

  const TripleClimber& tree() const { return tree_; }
  const std::vector<TripleVerdict>& verdicts() const { return verdicts_; }

 private:
  static constexpr int kRounds = 24;
  static constexpr int kLeastPlanned = 20'000;  // about as many as kPaperTaxaInFull taxa have
  static constexpr int kDrawsForSupport = 8;
  static constexpr int kSweepsInRound = 2;
  static constexpr int kSweepsInFull = 100;

  absl::Status Test(std::array<int, 3> triple) {
    std::sort(triple.begin(), triple.end());
    if (triple[0] != triple[1] && triple[1] != triple[2] && tested_.insert(triple).second) {
      verdicts_.push_back(judge_(triple));
    }
    return Report(progress_, ++done_, planned_);
  }

  // Each taxon with two others, from a window of the leaves round it whose width is of any scale.
  absl::Status TestNeighbours(int draws) {
    const std::vector<int> leaves = tree_.Leaves(tree_.root());
    const int scales = std::bit_width(static_cast<unsigned>(taxa_));
    for (int i = 0; i < taxa_ * draws; ++i) {
      const int centre = i % taxa_, reach = 4 << random_.Below(scales);
      const int first = std::max(0, centre - reach), end = std::min(taxa_, centre + reach + 1);
      const auto draw = [&] { return leaves[first + random_.Below(end - first)]; };
      FARRIS_TRY(Test({leaves[centre], draw(), draw()}));
    }
    return absl::OkStatus();
  }

  absl::Status TestAcrossBranches(int draws) {
    const auto draw = [&](const std::vector<int>& from) {
      return from[random_.Below(from.size())];
    };
    for (int node = taxa_; node < tree_.nodes(); ++node) {
      if (node == tree_.root()) continue;
      const std::vector<int> left = tree_.Leaves(tree_.children(node)[0]),
                             right = tree_.Leaves(tree_.children(node)[1]),
                             outside = tree_.Leaves(tree_.Sibling(node));
      for (int i = 0; i < draws; ++i) FARRIS_TRY(Test({draw(left), draw(right), draw(outside)}));
    }
    return absl::OkStatus();
  }

  absl::Status Climb(int sweeps) {
    for (bool moved = true; moved && sweeps > 0; --sweeps) {
      moved = false;
      for (int node = 0; node < tree_.nodes(); ++node) {
        moved |= tree_.Regraft(node, verdicts_);
        FARRIS_TRY(Report(progress_, done_, planned_));
      }
    }
    return absl::OkStatus();
  }

  int taxa_;
  const TripleJudge& judge_;
  const Progress& progress_;
  Random random_;
  TripleClimber tree_;
  std::set<std::array<int, 3>> tested_;
  std::vector<TripleVerdict> verdicts_;
  uint64_t done_ = 0;
  uint64_t planned_ = 0;
};

}  // namespace

absl::StatusOr<PaperTree> SearchTriples(const std::vector<std::string>& taxa,
                                        const TripleJudge& judge, uint64_t seed,
                                        const Progress& progress) {
  if (taxa.size() < 3) return TooLittleData("a tree needs at least three taxa");
  TripleSearch search(static_cast<int>(taxa.size()), judge, seed, progress);
  FARRIS_TRY(taxa.size() <= kPaperTaxaInFull ? search.TestAll() : search.TestInRounds());
  return FinishPaperTree(taxa, search.tree(), search.verdicts());
}

}  // namespace farris
