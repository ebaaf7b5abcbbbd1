#include "lib/estimate/triplet.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "lib/estimate/distance/sampled_pairs.h"
#include "lib/estimate/paper/paper.h"
#include "lib/estimate/root/triplet_rules.h"

namespace farris {
namespace {

// Over all the loci if the triple is in the panel, and over the reservoir if not.
TripletMoments MomentsOf(const Triple& triple, const TripletSums& sums, const Sample& sample) {
  TripletMoments moments;
  if (const size_t at = sums.panel().Find(triple); at < sums.panel().size()) {
    for (int block = 0; block < TripletSums::kBlocks; ++block) moments += sums.moments(block, at);
    return moments;
  }
  const std::array<int, 3> ascending = {triple[2], triple[1], triple[0]};
  SampledPairs pairs;
  for (const SampledLocus& locus : sample) {
    pairs.Load(locus, ascending);
    if (pairs.taxa().size() < 3) continue;
    const HalfDistances yz(pairs.pair(1, 0)), xz(pairs.pair(2, 0)), xy(pairs.pair(2, 1));
    if (yz.known & xz.known & xy.known) moments.Add(yz, xz, xy);
  }
  return moments;
}

// The taxon whose score beats both of the others.
template <typename Beats>
std::string Verdict(const std::vector<double>& scores, const std::vector<std::string>& names,
                    Beats beats) {
  for (int i = 0; i < 3; ++i) {
    if (beats(scores[i], scores[(i + 1) % 3]) && beats(scores[i], scores[(i + 2) % 3]))
      return names[i];
  }
  return "unresolved";
}

}  // namespace

Record DescribeTriplet(const State& state, const TreeFit& fit, std::array<int, 3> taxa,
                       const PaperOptions& options) {
  const auto [a, b, c] = taxa;
  const std::vector<std::string> names = {state.taxa()[a], state.taxa()[b], state.taxa()[c]};
  const std::vector<double>& heights = fit.heights;
  Record record;
  record.Texts("taxon_names", names);
  DescribePaperTriplet(state.taxa(), fit.sample, taxa, options, record);
  record.Reals("height_delta",
               {heights[a] - heights[b], heights[a] - heights[c], heights[b] - heights[c]});

  Triple triple;
  std::copy(taxa.begin(), taxa.end(), triple.begin());
  std::sort(triple.begin(), triple.end(), std::greater<>());
  const TripletMoments moments = MomentsOf(triple, state.get<TripletSums>(), fit.sample);
  std::vector<double> spread(3, NAN), coupling(3, NAN);
  if (moments.loci > 1) {
    const RuleScores scores = ScoreRules(moments);
    for (int i = 0; i < 3; ++i) {
      const size_t member = std::find(triple.begin(), triple.end(), taxa[i]) - triple.begin();
      spread[i] = scores.spread[member];
      coupling[i] = scores.coupling[member];
    }
  }
  record.Integer("root_loci", moments.loci);
  record.Reals("spread", spread);
  record.Text("spread_verdict", Verdict(spread, names, std::less<>()));
  record.Reals("coupling", coupling);
  record.Text("coupling_verdict", Verdict(coupling, names, std::greater<>()));
  return record;
}

}  // namespace farris
