#include "lib/estimate/quartet/quartet_kernel.h"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/estimate/quartet/quartet_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/gene_tree/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// Pairs 2i and 2i + 1 together are pairing i.
constexpr int kFirstOf[6] = {0, 2, 0, 1, 0, 1}, kSecondOf[6] = {1, 3, 2, 3, 3, 2};

using SetLanes = SiteLanes;  // a lane for each set of groups

size_t SetsInAVector() { return sizeof(SetLanes) / sizeof(float); }

HWY_INLINE SetLanes& InLanes(GroupTables::Lanes& lanes) {
  return reinterpret_cast<SetLanes&>(lanes);
}
HWY_INLINE const SetLanes& InLanes(const GroupTables::Lanes& lanes) {
  return reinterpret_cast<const SetLanes&>(lanes);
}

// Each quartet is counted at the node where a third tip first joins one of its pairs. The weight
// that the pair has gathered on its way there is in Subtree::pairs.
class QuartetWalk {
 public:
  HWY_INLINE QuartetWalk(const GroupTables::Batch& batch, QuartetKernel::Scratch& scratch)
      : batch_(batch), subtrees_(scratch.subtrees.data()), plain_(scratch.plain.data()) {
    int before = 0;
    for (size_t run = 0; run < batch.ends.size(); ++run) {
      const float present = scratch.present_before[batch.ends[run]] - before;
      before = scratch.present_before[batch.ends[run]];
      for (int group = 0; group < 4; ++group) {
        all_[group] += InLanes(batch.member[run][group]) * present;
      }
    }
  }

  HWY_INLINE bool HasQuartets() const {
    const SetLanes quartets = all_[0] * all_[1] * all_[2] * all_[3];
    return SumOfOctet(OctetOf(quartets, 0) + OctetOf(quartets, kOctetsInLanes - 1)) > 0;
  }

  HWY_INLINE void Run(std::span<const QuartetKernel::Step> steps, GroupTables::ByGroup& counts) {
    const uint16_t* const run_of = batch_.run_of.data();
    int top = -1;
    for (const auto [place, value] : steps) {
      if (place >= 0) {
        plain_[++top] = {run_of[place], value};
        continue;
      }
      QuartetKernel::Plain& left = plain_[--top];
      const QuartetKernel::Plain right = plain_[top + 1];
      if (left.run >= 0 && left.run == right.run) {
        left.tips += right.tips;
        continue;
      }
      if (left.run >= 0 && right.run >= 0) {
        JoinPlain(left, right, value, subtrees_[top]);
      } else if (right.run >= 0) {
        JoinToPlain(subtrees_[top], right, value, subtrees_[top]);
      } else if (left.run >= 0) {
        JoinToPlain(subtrees_[top + 1], left, value, subtrees_[top]);
      } else {
        Join(subtrees_[top], subtrees_[top + 1], value);
      }
      left.run = -1;
    }
    for (int pairing = 0; pairing < 3; ++pairing) InLanes(counts[pairing]) += weight_[pairing];
    InLanes(counts[3]) += all_[0] * all_[1] * all_[2] * all_[3];
  }

 private:
  using Subtree = QuartetKernel::Subtree;

  HWY_INLINE SetLanes Tips(QuartetKernel::Plain plain, int group) const {
    return InLanes(batch_.member[plain.run][group]) * plain.tips;
  }
  // The ways to take the other two tips of `pair`, one from `side` and one from outside the node.
  static HWY_INLINE SetLanes Completions(int pair, const SetLanes* side, const SetLanes* outside) {
    const int x = kFirstOf[pair ^ 1], y = kSecondOf[pair ^ 1];
    return side[x] * outside[y] + side[y] * outside[x];
  }
  static HWY_INLINE SetLanes PairsIn(int pair, const SetLanes* tips) {
    return tips[kFirstOf[pair]] * tips[kSecondOf[pair]];
  }

  HWY_INLINE void JoinPlain(QuartetKernel::Plain left, QuartetKernel::Plain right, float support,
                            Subtree& joined) const {
    SetLanes tips[4];
    for (int group = 0; group < 4; ++group) {
      InLanes(joined.tips[group]) = tips[group] = Tips(left, group) + Tips(right, group);
    }
#pragma GCC unroll 6
    for (int pair = 0; pair < 6; ++pair) {
      InLanes(joined.pairs[pair]) = support * PairsIn(pair, tips);
    }
  }

  HWY_INLINE void JoinToPlain(const Subtree& mixed, QuartetKernel::Plain plain, float support,
                              Subtree& joined) {
    SetLanes side[4], tips[4], outside[4];
    for (int group = 0; group < 4; ++group) {
      side[group] = Tips(plain, group);
      InLanes(joined.tips[group]) = tips[group] = InLanes(mixed.tips[group]) + side[group];
      outside[group] = all_[group] - tips[group];
    }
#pragma GCC unroll 6
    for (int pair = 0; pair < 6; ++pair) {
      const SetLanes gathered = InLanes(mixed.pairs[pair]);
      weight_[pair / 2] += gathered * Completions(pair, side, outside);
      InLanes(joined.pairs[pair]) = (1 - support) * gathered + support * PairsIn(pair, tips);
    }
  }

  HWY_INLINE void Join(Subtree& left, const Subtree& right, float support) {
    SetLanes on_left[4], on_right[4], tips[4], outside[4];
    for (int group = 0; group < 4; ++group) {
      on_left[group] = InLanes(left.tips[group]);
      on_right[group] = InLanes(right.tips[group]);
      InLanes(left.tips[group]) = tips[group] = on_left[group] + on_right[group];
      outside[group] = all_[group] - tips[group];
    }
#pragma GCC unroll 6
    for (int pair = 0; pair < 6; ++pair) {
      const SetLanes from_left = InLanes(left.pairs[pair]), from_right = InLanes(right.pairs[pair]);
      // With one pair on each side, the path between them takes in the branches of both.
      const SetLanes across = from_left * PairsIn(pair ^ 1, on_right) +
                              (PairsIn(pair, on_left) - from_left) * InLanes(right.pairs[pair ^ 1]);
      weight_[pair / 2] += from_left * Completions(pair, on_right, outside) +
                           from_right * Completions(pair, on_left, outside) + across;
      InLanes(left.pairs[pair]) =
          (1 - support) * (from_left + from_right) + support * PairsIn(pair, tips);
    }
  }

  const GroupTables::Batch& batch_;
  Subtree* subtrees_;
  QuartetKernel::Plain* plain_;
  SetLanes all_[4] = {};
  SetLanes weight_[3] = {};
};

// Works down from the root, and so writes the steps from last to first.
std::span<const QuartetKernel::Step> StepsFor(const GroupTables::Batch& batch,
                                              QuartetKernel::Scratch& scratch) {
  if (scratch.extents.empty()) return scratch.steps;
  size_t first = scratch.shortened.size();
  for (auto at = std::ssize(scratch.steps) - 1; at >= 0; --at) {
    const auto [lowest, highest, first_step, tips] = scratch.extents[at];
    if (batch.run_of[lowest] == batch.run_of[highest]) {
      at = first_step;
      scratch.shortened[--first] = {lowest, tips};
    } else {
      scratch.shortened[--first] = scratch.steps[at];
    }
  }
  return std::span(scratch.shortened).subspan(first);
}

void CountQuartetsOfTree(const GroupTables& tables, QuartetKernel::Scratch& scratch,
                         GroupTables::ByGroup* counts) {
  for (const GroupTables::Batch& batch : tables.batches()) {
    QuartetWalk walk(batch, scratch);
    if (walk.HasQuartets()) walk.Run(StepsFor(batch, scratch), *counts);
    ++counts;
  }
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(CountQuartetsOfTree);
HWY_EXPORT(SetsInAVector);

GroupTables::GroupTables(const GroupSets& sets)
    : order_(sets.order), lanes_(HWY_DYNAMIC_DISPATCH(SetsInAVector)()) {
  for (size_t first = 0; first < sets.sets.size(); first += lanes_) {
    const auto lanes =
        std::span(sets.sets).subspan(first, std::min(lanes_, sets.sets.size() - first));
    Batch& batch = batches_.emplace_back();
    batch.run_of.reserve(order_.size());
    std::array<size_t, kMostLanes> at{};  // each lane's own run
    while (batch.run_of.size() < order_.size()) {
      ByGroup& member = batch.member.emplace_back();
      int end = order_.size();
      for (size_t lane = 0; lane < lanes.size(); ++lane) {
        at[lane] += lanes[lane][at[lane]].end == std::ssize(batch.run_of);
        const GroupRun run = lanes[lane][at[lane]];
        end = std::min(end, run.end);
        if (run.group != kNoGroup) member[run.group].of[lane] = 1;
      }
      batch.run_of.resize(end, batch.ends.size());
      batch.ends.push_back(end);
    }
  }
}

QuartetKernel::QuartetKernel(const GeneTrees& trees, size_t taxa, const GroupTables& tables)
    : tables_(tables), copies_(tables.order().size() + 1), counts_(tables.batches().size()) {
  const std::vector<int>& order = tables.order();
  std::vector<int32_t> of_taxon(taxa, order.size());
  for (size_t place = 0; place < order.size(); ++place) of_taxon[order[place]] = place;
  for (const GeneTrees::Individual& individual : trees.individuals()) {
    place_of_.push_back(of_taxon[individual.taxon]);
  }
  scratch_.present_before.resize(order.size() + 1);
}

// A node with more than two children becomes several joins, with no support between them.
bool QuartetKernel::Compile(const KeptLocus& locus) {
  auto& [steps, shortened, extents, present_before, subtrees, plain] = scratch_;
  std::ranges::fill(copies_, 0);
  // Tips and forks come in no order that the processor can foresee, so one path serves both.
  const uint32_t nodes = locus.nodes();
  steps.resize(2 * size_t{nodes});
  size_t step = 0, depth = 0, deepest = 0;
  int tips = 0;
  bool supported = false;
  for (uint32_t at = 0; at < nodes; ++at) {
    const KeptLocus::Node node = locus.node(at);
    const uint32_t if_tip = -uint32_t{node.is_tip()};
    const uint32_t children = node.children() & ~if_tip;
    for (uint32_t child = 2; child < children; ++child) steps[step++] = {-1, 0};
    const int32_t place = place_of_[node.individual() & if_tip];
    // A branch that comes with no support is taken at its word.
    const uint32_t support = std::min(node.support() | if_tip, KeptLocus::Node::kFullSupport);
    steps[step++] = {static_cast<int32_t>(place | ~if_tip),
                     static_cast<float>(support) / KeptLocus::Node::kFullSupport};
    copies_[place] += node.is_tip();
    tips += node.is_tip();
    supported |= ((support & ~if_tip) > 0) & (at + 1 < nodes);
    depth += 1 - size_t{children};
    deepest = std::max(deepest, depth);
  }
  steps.resize(step);
  const int places = tables_.order().size();
  for (int place = 0; place < places; ++place) {
    present_before[place + 1] = present_before[place] + (copies_[place] > 0);
  }
  if (!supported || present_before.back() < 4) return false;
  if (tips > present_before.back()) {
    for (Step& tip : steps) {
      if (tip.place < 0) continue;
      tip = tip.place == places ? Step{0, 0} : Step{tip.place, tip.value / copies_[tip.place]};
    }
  }
  if (plain.size() < deepest) {
    subtrees.resize(deepest);
    plain.resize(deepest);
  }
  return true;
}

void QuartetKernel::MeasureExtents() {
  const std::vector<Step>& steps = scratch_.steps;
  std::vector<Extent>& extents = scratch_.extents;
  scratch_.shortened.resize(steps.size());
  extents.resize(steps.size());
  for (int32_t at = 0; at < std::ssize(steps); ++at) {
    if (const auto [place, share] = steps[at]; place >= 0) {
      extents[at] = {static_cast<uint16_t>(place), static_cast<uint16_t>(place), at, share};
      continue;
    }
    const Extent right = extents[at - 1], left = extents[right.first_step - 1];
    // Tips that count for nothing may be taken to be anywhere.
    const Extent one = left.tips > 0 ? left : right, other = right.tips > 0 ? right : left;
    extents[at] = {std::min(one.lowest, other.lowest), std::max(one.highest, other.highest),
                   left.first_step, left.tips + right.tips};
  }
}

bool QuartetKernel::Count(const KeptLocus& locus) {
  constexpr size_t kBatchesWorthExtents = 12;
  bool counted = false;
  for (const KeptLocus& orthologs : locus.Orthologs()) {
    if (!Compile(orthologs)) continue;
    if (!std::exchange(counted, true)) std::ranges::fill(counts_, GroupTables::ByGroup());
    if (counts_.size() >= kBatchesWorthExtents) MeasureExtents();
    HWY_DYNAMIC_DISPATCH(CountQuartetsOfTree)(tables_, scratch_, counts_.data());
  }
  return counted;
}

}  // namespace farris
#endif
