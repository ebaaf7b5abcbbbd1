#include "lib/estimate/quartet/quartet_counts.h"

#include <algorithm>
#include <set>
#include <utility>

#include "lib/base/hash.h"
#include "lib/base/parallel.h"

namespace farris {
namespace {

constexpr uint64_t kStepsWorthAThread = 1'000'000;  // nodes times sets: a few milliseconds
constexpr uint64_t kSetsLikeCompiling = 24;  // preparing a tree costs as much as counting these
// Below this share of a vote, what a locus casts is the rounding of floats.
constexpr float kLeastVote = 1e-5F;

// The same four groups are met under any of their orders, and are counted under one.
struct SortedGroups {
  SortedGroups(const GroupRuns& runs, const SideSums& hash_of_taxa) {
    std::array<uint64_t, kNoGroup + 1> hash{};
    int first = 0;
    for (const auto [end, group] : runs) {
      hash[group] += hash_of_taxa.Of({std::exchange(first, end), end});
    }
    std::array<uint8_t, 4> order = {0, 1, 2, 3};
    std::sort(order.begin(), order.end(), [&](int a, int b) { return hash[a] < hash[b]; });
    for (uint8_t at = 0; at < 4; ++at) {
      key[at] = hash[order[at]];
      rank[order[at]] = at;
    }
  }

  GroupRuns Relabelled(GroupRuns runs) const {
    for (GroupRun& run : runs) run.group = rank[run.group];
    return runs;
  }
  // Two groups x and y make the pairing (x xor y) - 1, and so do the other two.
  QuartetSums InOwnOrder(const QuartetSums& sorted) const {
    QuartetSums sums = sorted;
    for (int pairing = 0; pairing < 3; ++pairing) {
      const int source = (rank[0] ^ rank[pairing + 1]) - 1;
      for (int block = 0; block < kQuartetBlocks; ++block) {
        sums.blocks[block].votes[pairing] = sorted.blocks[block].votes[source];
      }
    }
    return sums;
  }

  QuartetMemory::Key key{};
  std::array<uint8_t, kNoGroup + 1> rank = {0, 1, 2, 3, kNoGroup};
};

// The first loop stands apart so that the compiler can use vectors for it.
void AddVotes(const GroupTables::ByGroup& counts, int64_t sign, int block,
              std::span<QuartetSums> sums) {
  std::array<std::array<double, GroupTables::kMostLanes>, 3> votes;
  std::array<int32_t, GroupTables::kMostLanes> casts;
  for (size_t lane = 0; lane < casts.size(); ++lane) {
    const float quartets = counts[3].of[lane];
    const float weight = counts[0].of[lane] + counts[1].of[lane] + counts[2].of[lane];
    casts[lane] = (quartets != 0) & (weight >= kLeastVote * quartets);
    const double scale = casts[lane] * QuartetSums::kUnit / std::max(quartets, 1.0F);
    for (int pairing = 0; pairing < 3; ++pairing)
      votes[pairing][lane] = std::max(counts[pairing].of[lane], 0.0F) * scale;
  }
  for (size_t lane = 0; lane < sums.size(); ++lane) {
    QuartetSums::Block& own = sums[lane].blocks[block];
    for (int pairing = 0; pairing < 3; ++pairing)
      own.votes[pairing] += sign * static_cast<int64_t>(votes[pairing][lane]);
    own.loci += sign * casts[lane];
  }
}

std::pair<uintptr_t, int> AddressAndBlock(const QuartetMemory::Counted& counted) {
  return {counted.locus.address(), counted.block};
}

}  // namespace

QuartetSums::Block QuartetSums::Total() const {
  Block total;
  for (const Block& block : blocks) {
    AddEach(total.votes, block.votes);
    total.loci += block.loci;
  }
  return total;
}

QuartetCounts::QuartetCounts(const State& state, std::shared_ptr<const QuartetMemory> earlier,
                             int threads, const Progress& progress, const Linkage& linkage)
    : state_(state),
      threads_(threads),
      redundancy_(linkage.redundancy),
      progress_(progress),
      earlier_(std::move(earlier)) {
  const GeneTrees& trees = state.get<GeneTrees>();
  memory_.taxa = state.taxa();
  for (const GeneTrees::Individual& individual : trees.individuals()) {
    memory_.taxon_of_individual.push_back(individual.taxon);
  }
  memory_.loci.reserve(trees.held().size());
  for (const KeptLocus& locus : trees.held()) {
    memory_.loci.push_back({locus, static_cast<int>(linkage.BlockKey(locus) % kQuartetBlocks)});
  }
  // In order of address, which is the kindest to the cache and lets two lists be compared.
  std::ranges::sort(memory_.loci, {}, AddressAndBlock);
  for (const QuartetMemory::Counted& counted : memory_.loci) every_locus_.push_back({&counted, 1});
  if (earlier_) CompareWithEarlier();
  CountTreesOfTaxa();
}

void QuartetCounts::CountTreesOfTaxa() {
  std::vector<int64_t>& trees = memory_.trees_of_taxon;
  trees = earlier_ ? earlier_->trees_of_taxon : std::vector<int64_t>(memory_.taxa.size());
  std::vector<const Change*> last_seen(trees.size());
  for (const Change& change : earlier_ ? since_earlier_ : every_locus_) {
    for (const KeptLocus& locus : change.counted->locus.Orthologs()) {
      for (uint32_t at = 0; at < locus.nodes(); ++at) {
        if (!locus.node(at).is_tip()) continue;
        const int taxon = memory_.taxon_of_individual[locus.node(at).individual()];
        if (std::exchange(last_seen[taxon], &change) != &change) trees[taxon] += change.sign;
      }
    }
  }
}

void QuartetCounts::CompareWithEarlier() {
  const std::vector<int>&before = earlier_->taxon_of_individual, &now = memory_.taxon_of_individual;
  const bool same_numbers = earlier_->taxa == memory_.taxa && before.size() <= now.size() &&
                            std::equal(before.begin(), before.end(), now.begin());
  auto old = earlier_->loci.begin();
  for (const QuartetMemory::Counted& locus : memory_.loci) {
    for (; old != earlier_->loci.end() && AddressAndBlock(*old) < AddressAndBlock(locus); ++old) {
      since_earlier_.push_back({&*old, -1});
    }
    if (old != earlier_->loci.end() && AddressAndBlock(*old) == AddressAndBlock(locus)) {
      ++old;
    } else {
      since_earlier_.push_back({&locus, 1});
    }
  }
  for (; old != earlier_->loci.end(); ++old) since_earlier_.push_back({&*old, -1});
  if (!same_numbers || since_earlier_.size() >= every_locus_.size()) {
    earlier_.reset();
    since_earlier_.clear();
  }
}

absl::Status QuartetCounts::Apply(const std::vector<Change>& changes, Wanted& wanted) {
  const std::vector<GroupRuns>& sets = wanted.sets.sets;
  if (sets.empty()) return absl::OkStatus();
  const GroupTables tables(wanted.sets);
  uint64_t steps = 0;
  for (const Change& change : changes) {
    steps += change.counted->locus.nodes() * (sets.size() + kSetsLikeCompiling);
  }
  const int parts = std::clamp<uint64_t>(steps / kStepsWorthAThread, 1, threads_);
  std::vector<QuartetKernel> kernels(parts,
                                     {state_.get<GeneTrees>(), state_.taxa().size(), tables});
  const auto block_of = [&](size_t at) { return changes[at].counted->block; };
  const auto count = [&](int part, size_t at) {
    QuartetKernel& kernel = kernels[part];
    if (!kernel.Count(changes[at].counted->locus)) return;
    for (size_t first = 0, batch = 0; first < sets.size(); first += tables.lanes()) {
      const size_t lanes = std::min(tables.lanes(), sets.size() - first);
      AddVotes(kernel.counts(batch++), changes[at].sign, block_of(at),
               std::span(wanted.sums).subspan(first, lanes));
    }
  };
  FARRIS_TRY(VisitInParts(changes.size(), parts, block_of, count, progress_));
  for (size_t set = 0; set < sets.size(); ++set) {
    memory_.sums[wanted.keys[set]] = std::make_shared<const QuartetSums>(wanted.sums[set]);
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<QuartetSums>> QuartetCounts::Of(const GroupSets& sets) {
  std::vector<uint64_t> hash_of_taxon(memory_.taxa.size());
  for (size_t taxon = 0; taxon < hash_of_taxon.size(); ++taxon) {
    hash_of_taxon[taxon] = Scatter(taxon + 1);
  }
  const SideSums hash_of_taxa(sets.order, hash_of_taxon);
  std::vector<SortedGroups> sorted;
  Wanted afresh, to_update;
  afresh.sets.order = to_update.sets.order = sets.order;
  std::set<QuartetMemory::Key> asked;
  for (const GroupRuns& set : sets.sets) {
    const SortedGroups& groups = sorted.emplace_back(set, hash_of_taxa);
    if (memory_.sums.contains(groups.key) || !asked.insert(groups.key).second) continue;
    const bool remembered = earlier_ && earlier_->sums.contains(groups.key);
    Wanted& wanted = remembered ? to_update : afresh;
    wanted.keys.push_back(groups.key);
    wanted.sets.sets.push_back(groups.Relabelled(set));
    wanted.sums.push_back(remembered ? *earlier_->sums.at(groups.key) : QuartetSums());
  }
  FARRIS_TRY(Apply(since_earlier_, to_update));
  FARRIS_TRY(Apply(every_locus_, afresh));
  std::vector<QuartetSums> sums;
  sums.reserve(sorted.size());
  for (const SortedGroups& groups : sorted) {
    sums.push_back(groups.InOwnOrder(*memory_.sums.at(groups.key)));
    sums.back().redundancy = redundancy_;
  }
  return sums;
}

std::shared_ptr<const QuartetMemory> QuartetCounts::TakeMemory() {
  return std::make_shared<const QuartetMemory>(std::move(memory_));
}

}  // namespace farris
