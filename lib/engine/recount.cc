#include "lib/engine/recount.h"

#include <algorithm>
#include <span>
#include <vector>

#include "lib/base/status.h"
#include "lib/engine/backlog.h"
#include "lib/engine/ledger/locus_names.h"
#include "lib/engine/ledger/stored.h"
#include "lib/engine/pipeline/pipeline.h"
#include "lib/engine/processors.h"
#include "lib/io/refine.h"
#include "lib/locus/locus_bytes.h"

namespace farris {
namespace {

uint64_t KeyOf(const StoredCopy& locus) {
  return farris::KeyOf(locus.facts.content, locus.facts.group, locus.copy);
}

std::vector<uint64_t> KeysOf(std::span<const StoredCopy> loci) {
  std::vector<uint64_t> keys(loci.size());
  std::ranges::transform(loci, keys.begin(), [](const StoredCopy& locus) { return KeyOf(locus); });
  return keys;
}

void SortByKey(std::vector<StoredCopy>& loci) {
  std::ranges::sort(loci, {}, [](const StoredCopy& locus) { return KeyOf(locus); });
}

std::vector<StoredCopy> AllCopies(const Ledger& ledger) {
  std::vector<StoredCopy> loci;
  FlatMap met;
  for (const Ledger::Id id : CountedLoci(ledger)) {
    const Ledger::Entry& entry = ledger.entries()[id];
    loci.push_back(
        {entry, ledger.CopiesOf(entry) > 1 ? met[Ledger::ClassOf(entry)]++ : 0, ledger.Stored(id)});
  }
  SortByKey(loci);
  return loci;
}

// Entries that stand for the numbers from 0, by their line.
class Numbers final : public EntrySource {
 public:
  explicit Numbers(size_t count) : count_(count) {}
  void Read(Clock::time_point /*deadline*/, std::vector<Entry>& entries) override {
    constexpr size_t kAtOnce = 32;
    while (entries.size() < kAtOnce && !done()) entries.push_back({.place = {"", next_++}});
  }
  bool done() const override { return next_ == count_; }

 private:
  size_t count_, next_ = 0;
};

class Recounter {
 public:
  Recounter(const Contents& contents, const Recounting& how)
      : options_(contents.state_options), known_taxa_(contents.state->taxa().size()), how_(how) {}

  absl::StatusOr<LocusSummary> Summarise(const StoredCopy& locus, bool in_full,
                                         Summariser& summariser) const {
    const absl::Status damaged = BadCheckpoint("the state's store of loci is damaged");
    std::optional<Locus> given = UnpackLocus(PartsOf(locus.facts, *locus.stored).locus);
    if (!given) return damaged;
    const ReadOptions& read = options_->read;
    const auto refined =
        Refine(*std::move(given), read, locus.facts.by_rule ? &read.names : nullptr);
    if (!refined.ok() || !*refined || (*refined)->hash() != locus.facts.content) return damaged;
    const SummaryOptions options{locus.facts.masked, how_.keep_loci};
    LocusSummary summary = in_full ? summariser.Summarise(**refined, options)
                                   : summariser.OnlyMask(**refined, options);
    summary.copy = locus.copy;
    return summary;
  }

  State::Fetch FetchFrom(std::span<const StoredCopy> loci) {
    return
        [this, loci, fetched = 0](size_t at, bool in_full) mutable -> absl::StatusOr<LocusSummary> {
          if (++fetched % 64 == 0) FARRIS_TRY(Report(how_.progress, 0, 0));
          return Summarise(loci[at], in_full, summariser_);
        };
  }

  // Over at least the taxa given.
  absl::StatusOr<CopyOnWrite<State>> Count(std::span<const StoredCopy> loci,
                                           const Taxa& taxa = {}) const {
    FARRIS_ASSIGN(State empty, State(options_->reservoir).Grown(taxa));
    CopyOnWrite<State> state(std::move(empty));
    const auto prepare = [&](Job& job, Summariser& summariser) {
      auto summary = Summarise(loci[job.place.line], true, summariser);
      job.fault = summary.status();
      if (summary.ok()) job.summary = *std::move(summary);
    };
    const std::vector<Input> inputs(1);
    Pipeline pipeline(
        inputs, [&](size_t, Workspace&) { return std::make_unique<Numbers>(loci.size()); }, prepare,
        loci.size() > 1 ? ThreadsToUse(how_.threads) : 1);
    pipeline.ExpectRows(known_taxa_);
    Backlog backlog;
    std::list<Job> jobs;
    for (size_t done = 0; pipeline.Next(Clock::now() + kPatience, jobs) != Pipeline::Step::kEnd;
         jobs.clear()) {
      FARRIS_TRY(Report(how_.progress, done, loci.size()));
      if (jobs.empty()) continue;
      pipeline.Help();
      Job& job = jobs.front();
      if (!job.summary && job.fault.ok()) prepare(job, pipeline.callers_summariser());
      FARRIS_TRY(job.fault);
      FARRIS_TRY(backlog.Add(*job.summary, state));
      ++done;
    }
    backlog.Settle(state);
    return state;
  }

 private:
  const CopyOnWrite<StateOptions> options_;
  const size_t known_taxa_;
  const Recounting& how_;
  Summariser summariser_;
};

}  // namespace

absl::Status SettleArrears(Contents& contents, const Recounting& how) {
  if (contents.arrears->empty()) return absl::OkStatus();
  Recounter recounter(contents, how);
  const std::vector<StoredCopy> all = AllCopies(*contents.ledger);
  bool done = false;
  if (!contents.arrears->recount) {
    std::vector<StoredCopy> gone = contents.arrears->gone;
    SortByKey(gone);
    FARRIS_ASSIGN(const CopyOnWrite<State> of_gone, recounter.Count(gone, contents.state->taxa()));
    FARRIS_ASSIGN(done, contents.state.Mutable().Subtract(*of_gone, KeysOf(gone), KeysOf(all),
                                                          recounter.FetchFrom(all)));
  }
  if (!done) {
    FARRIS_ASSIGN(contents.state, recounter.Count(all));
  }
  contents.arrears = CopyOnWrite<Arrears>();
  return absl::OkStatus();
}

absl::Status FillReservoir(Contents& contents, const Recounting& how) {
  const std::vector<StoredCopy> all = AllCopies(*contents.ledger);
  Recounter recounter(contents, how);
  return contents.state.Mutable().FillReservoir(KeysOf(all), recounter.FetchFrom(all));
}

// Without their store, or from an old state, equal loci stay in one block of the resampling.
absl::Status RenumberCopies(Contents& theirs, const Ledger& ours, const Recounting& how) {
  const Ledger& ledger = *theirs.ledger;
  if (ledger.has_old_loci()) return absl::OkStatus();
  std::vector<StoredCopy> taken, free;
  FlatMap met;
  for (const Ledger::Id id : CountedLoci(ledger)) {
    const Ledger::Entry& entry = ledger.entries()[id];
    const uint32_t our_copies = ours.CopiesOf(entry);
    if (our_copies == 0 || !ledger.Stored(id)) continue;
    const uint32_t copy = met[Ledger::ClassOf(entry)]++;
    if (copy >= our_copies) continue;
    taken.push_back({entry, copy, ledger.Stored(id)});
    free.push_back({entry, copy + std::max(our_copies, ledger.CopiesOf(entry)), ledger.Stored(id)});
  }
  if (taken.empty()) return absl::OkStatus();
  SortByKey(taken);
  const Recounter recounter(theirs, how);
  FARRIS_ASSIGN(const CopyOnWrite<State> before, recounter.Count(taken, theirs.state->taxa()));
  FARRIS_ASSIGN(const CopyOnWrite<State> after, recounter.Count(free, theirs.state->taxa()));
  theirs.state.Mutable().Rekey(*before, KeysOf(taken), *after);
  return absl::OkStatus();
}

}  // namespace farris
