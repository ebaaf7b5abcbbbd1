// An engine holds all that is known of the loci counted so far: their statistics, the ledger that
// lists them, and the options that they were read under. Any number of threads may add loci to it,
// save it, merge it or take an estimate from it at once.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/diagnostic.h"
#include "lib/base/fork_safe_mutex.h"
#include "lib/base/status.h"
#include "lib/engine/backlog.h"
#include "lib/engine/checkpoint/contents.h"
#include "lib/engine/edits.h"
#include "lib/engine/options/options.h"
#include "lib/engine/recount.h"
#include "lib/stats/summary.h"

#include "absl/functional/function_ref.h"

namespace farris {

struct QuartetMemory;

struct EngineFigures {
  uint64_t loci = 0, sites = 0, memory = 0, reservoir_held = 0, revision = 0;
  bool has_store = false;
  Taxa taxa;
  CopyOnWrite<StateOptions> options;
  Diagnostics diagnostics;
};

// A call that fails, or throws std::bad_alloc, leaves the engine as it was.
class Engine {
 public:
  Engine(Contents contents, Settings settings);  // the settings' state options are not used

  static std::shared_ptr<Engine> Make(const Options& options);
  std::shared_ptr<Engine> EmptyLike() const;

  // Options that shape the statistics must agree with the checkpoint's, but for its map, its
  // exclusions and the cap on its store.
  static absl::StatusOr<std::shared_ptr<Engine>> Load(const std::string& path,
                                                      const Options& options);
  static absl::StatusOr<std::shared_ptr<Engine>> LoadBytes(std::string_view bytes,
                                                           const Options& options);
  absl::Status Save(const std::string& path, const Options& options) const;
  absl::StatusOr<std::string> SaveBytes(const Options& options) const;

  // A locus from memory. It goes through the map and the filters, which may drop it. With `name`,
  // it replaces the locus of that name.
  absl::Status Add(const Locus& locus, const std::optional<std::string>& name = std::nullopt);
  absl::Status AddSample(const NewSample& sample);
  absl::Status Remove(const std::vector<std::string>& loci,
                      const std::vector<std::string>& samples);
  absl::Status Merge(const Engine& other, const Options& options);

  // What a reader works out its changes from.
  struct View {
    CopyOnWrite<Ledger> ledger;
    CopyOnWrite<Cuts> old_cuts;
    bool has_first_release_loci = false;
    bool outdated = false;         // the loci must be read again, under other options
    std::optional<DataKind> kind;  // nothing if there are no loci
    uint64_t revision = 0;         // each change raises it by one
    uint64_t generation = 0;       // the ledger's numbers for its loci hold while this does
    Taxa taxa_without_store = {};  // empty unless it has gathered loci, and no store
  };
  View Look() const;
  // What must come with a new locus. They may be out of date by then, which is safe.
  bool Stores(bool distinctive) const { return needs_ & (distinctive ? kEveryLocus : kPlainLoci); }
  bool NeedsSummaries() const { return needs_ & kSummaries; }
  // `names` is kept, if the engine's rule is still "auto".
  absl::Status Apply(const Change& change, LocusSummary* summary, const NameRule& names,
                     uint64_t generation);
  void FitStore();
  // Makes the changes, and adds the loci of `other` in place of any of their names.
  absl::Status Absorb(const Engine& other, std::span<const Change> changes, uint64_t generation);
  // Takes the contents of `fresh` for its own, unless it has changed since that revision.
  absl::Status TakeOver(const Engine& fresh, uint64_t revision);
  absl::Status RefuseChange(std::string_view what) const;

  // With no arrears.
  absl::StatusOr<Contents> Snapshot(const Progress& progress = {}) const;
  CopyOnWrite<StateOptions> state_options() const;
  uint64_t loci() const;
  std::optional<DataKind> kind() const;  // nothing if there are no loci
  absl::StatusOr<EngineFigures> Describe() const;
  const SummaryOptions& summary_options() const { return settings_.summary; }

  // The quartets that the last estimate counted, which spare the next most of its work.
  std::shared_ptr<const QuartetMemory> quartet_memory() const;
  void Remember(std::shared_ptr<const QuartetMemory> memory) const;

  // For one call. Fails with Conflict if `options` would change what shapes the statistics.
  absl::StatusOr<Settings> SettingsFor(const Options& options) const;

 private:
  enum Need { kEveryLocus = 1, kPlainLoci = 2, kSummaries = 4 };

  Recounting HowToRecount(const Progress& progress = {}) const;
  absl::Status Put(const PutLocus& put, LocusSummary* summary)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status CheckWritable(std::optional<uint64_t> generation = std::nullopt) const
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Makes an edit on a copy, and keeps that if it succeeds.
  absl::Status Edit(absl::FunctionRef<absl::Status(Contents&)> edit)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void NoteChange(bool holds_store = false) noexcept ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void DropStoreIfFull() noexcept ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void PublishNeeds() const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Settings settings_;

  mutable ForkSafeMutex mutex_;
  mutable Contents contents_ ABSL_GUARDED_BY(mutex_);  // reading it settles the backlog into it
  // Options that the counted loci were not read under, and cannot be put under without their files.
  std::optional<CopyOnWrite<StateOptions>> wanted_options_ ABSL_GUARDED_BY(mutex_);
  uint64_t revision_ ABSL_GUARDED_BY(mutex_) = 0;
  uint64_t generation_ ABSL_GUARDED_BY(mutex_) = 0;
  mutable std::atomic<int> needs_ = 0;
  mutable Backlog backlog_ ABSL_GUARDED_BY(mutex_);
  mutable std::shared_ptr<const QuartetMemory> quartet_memory_ ABSL_GUARDED_BY(mutex_);

  mutable ForkSafeMutex spare_mutex_;
  mutable std::vector<std::unique_ptr<Summariser>> spare_ ABSL_GUARDED_BY(spare_mutex_);
};

// What the user should know of how the loci were counted.
Diagnostics CountingWarnings(const Contents& contents);

}  // namespace farris
