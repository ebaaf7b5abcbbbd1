#include "lib/estimate/root/evidence.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/base/diagnostic.h"
#include "lib/base/text.h"
#include "lib/estimate/root/height_fit.h"
#include "lib/estimate/root/locus_edges.h"
#include "lib/estimate/root/relaxed_clock.h"
#include "lib/locus/jukes_cantor.h"
#include "lib/tree/balanced.h"

namespace farris {
namespace {

// Added to every edge, as a share of the mean, since one that measures 0 may still hold the root.
constexpr double kLengthFloor = 0.02;

ByEdge FitLengths(const SupportedTree& unrooted, const PairMatrix& distances) {
  ByEdge lengths = FitBalanced(unrooted.tree, unrooted.traversal, distances).lengths;
  for (double& length : lengths) length = length > 1e-12 ? length : 0;
  return lengths;
}

// The distances that grow most nearly in step with time. Real sites differ in rate, so DNA gets
// gamma rates of shape 1/2. A SNP has changed once, and the other kinds are corrected already.
PairMatrix ClockDistances(PairMatrix distances) {
  constexpr double kSaturated = 0.63;  // the share of sites past which distances are not told apart
  for (double& distance : distances.values()) {
    const double share = JukesCantorChange(distance);
    const double unchanged = 1 - std::min(share, kSaturated) / 0.75;
    distance = 0.375 * (1 / (unchanged * unchanged) - 1);
  }
  return distances;
}

// How many sites a typical taxon has.
double TypicalSites(const State& state) {
  double sum = 0;
  for (size_t taxon = 0; taxon < state.taxa().size(); ++taxon) {
    const Coverage::Amount& amount = state.get<Coverage>().of(taxon);
    sum += state.traits().has_sites ? amount.sites : LocusEdges::kSitesOfGeneTree * amount.loci;
  }
  return std::max(sum / state.taxa().size(), 1.0);
}

// Each position becomes the mean of its own and the clock's, weighted by their precisions.
void FallBackOnClock(const RootFit& clock, RootFit& heights) {
  for (size_t edge = 1; edge < heights.position.size(); ++edge) {
    const double own = clock.variance[edge] / (clock.variance[edge] + heights.variance[edge]);
    heights.position[edge] = own * heights.position[edge] + (1 - own) * clock.position[edge];
  }
}

ByEdge WithFloor(ByEdge lengths) {
  const double floor = kLengthFloor * MeanOverEdges(lengths);
  for (double& length : lengths) length += floor;
  return lengths;
}

ByEdge SharesByClock(const RootEvidence& evidence) {
  ByEdge odds = evidence.clock.score;
  AddEach(odds, evidence.length);
  return SharesOfOdds(std::move(odds));
}

absl::StatusOr<NodeCovariances> MeasureNodes(const RootData& data, int threads,
                                             const Progress& progress) {
  const SupportedTree& unrooted = data.unrooted;
  const PooledLoci pooled(data.substitutions, data.state.traits());
  if (!data.state.traits().has_sites) {
    return WeighNodes(unrooted.tree, unrooted.traversal, pooled, data.state.get<GeneTrees>(),
                      progress);
  }
  return WeighNodes(unrooted.tree, unrooted.traversal, pooled,
                    SamplePass(data.sample, threads, progress));
}

double IndependentLoci(const State& state, double redundancy) {
  const PairSums& sums = state.get<PairSums>();
  const int blocks = sums.BlocksInUse();
  const double unlinked = std::max(state.loci() / redundancy, 1.0);
  return blocks < sums.blocks() ? std::min<double>(blocks, unlinked) : unlinked;
}

}  // namespace

absl::Status CheckRootBy(const EstimateSettings& settings, const DataTraits& traits) {
  if (settings.root_by == RootBy::kClock && TraitsOf(settings.method).by_triples) {
    return InvalidArgument(Join("the paper method finds its own root, with no clock; leave out ",
                                OptionMention("root_by", "clock"), " or use another method"));
  }
  if (settings.root_by == RootBy::kCoalescent && !traits.has_locus_lengths) {
    return InvalidArgument(Join(OptionMention("root_by", "coalescent"),
                                " needs the branch lengths of each locus, which SNPs do not give; "
                                "leave it out, or name an outgroup"));
  }
  return absl::OkStatus();
}

absl::StatusOr<RootEvidence> GatherRootEvidence(const RootData& data,
                                                const EstimateSettings& settings,
                                                const Progress& progress) {
  const Tree& tree = data.unrooted.tree;
  const Traversal& traversal = data.unrooted.traversal;
  const DataTraits& traits = data.state.traits();
  const ByEdge flat(tree.nodes()), middle(tree.nodes(), 0.5);
  RootEvidence evidence;
  evidence.length = evidence.irreversibility.score = evidence.direction.score = flat;
  evidence.coalescent.covariance = evidence.coalescent.spread = evidence.duplications.score = flat;
  evidence.clock = evidence.heights = {flat, middle};
  evidence.from_snps = HasOnlyVariableSites(traits);
  evidence.independent_loci = IndependentLoci(data.state, data.redundancy);
  const Subtrees subtrees(tree, traversal);
  if (settings.root_by == RootBy::kAuto) {
    FARRIS_ASSIGN(evidence.duplications, ScoreDuplications(data.unrooted, subtrees,
                                                           data.state.get<GeneTrees>(), progress));
  }
  const ByEdge lengths = FitLengths(data.unrooted, data.substitutions);
  const ByEdge clock_lengths = WithFloor(
      traits.has_bases ? FitLengths(data.unrooted, ClockDistances(data.substitutions)) : lengths);
  evidence.has_lengths = MeanOverEdges(clock_lengths) > 0 && MeanOverEdges(lengths) > 0;
  if (!evidence.has_lengths) return evidence;

  for (const int edge : traversal.order) evidence.length[edge] = std::log(clock_lengths[edge]);
  evidence.clock =
      FitRelaxedClock(subtrees, clock_lengths, TypicalSites(data.state) / data.redundancy);
  if (!traits.has_locus_lengths || settings.root_by == RootBy::kClock) return evidence;

  evidence.differences = MeasureDifferences(data.state);
  evidence.heights = FitRootToHeights(traversal, lengths, evidence.differences);
  FallBackOnClock(evidence.clock, evidence.heights);
  if (TraitsOf(settings.method).by_triples) return evidence;  // its own test finds the root
  if (settings.root_by == RootBy::kCoalescent) evidence.clock.score = flat;
  FARRIS_ASSIGN(const NodeCovariances nodes, MeasureNodes(data, settings.threads, progress));
  evidence.coalescent = ScoreCoalescent(tree, traversal, subtrees, lengths, nodes);
  if (!traits.has_bases || settings.root_by == RootBy::kCoalescent) return evidence;

  FARRIS_ASSIGN(const std::vector<ChangeCounts> changes,
                CountCpgChanges(subtrees, data.sample, progress));
  evidence.irreversibility = FitIrreversibility(subtrees, clock_lengths, changes);
  FARRIS_ASSIGN(evidence.direction, FitDirection(traversal, subtrees, WithFloor(lengths),
                                                 SharesByClock(evidence), data.sample, progress));
  return evidence;
}

}  // namespace farris
