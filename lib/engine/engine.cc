#include "lib/engine/engine.h"

#include <algorithm>
#include <new>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "lib/base/diagnostic.h"
#include "lib/base/files.h"
#include "lib/base/text.h"
#include "lib/engine/checkpoint/checkpoint.h"
#include "lib/engine/ledger/locus_names.h"
#include "lib/engine/ledger/stored.h"
#include "lib/engine/merging.h"
#include "lib/io/refine.h"

namespace farris {

Engine::Engine(Contents contents, Settings settings)
    : settings_((settings.state_options = {}, std::move(settings))),
      contents_(std::move(contents)) {
  const MutexLock lock(mutex_);
  PublishNeeds();
}

std::shared_ptr<Engine> Engine::Make(const Options& options) {
  const Settings settings = options.Over({});
  return std::make_shared<Engine>(Contents(settings.state_options), settings);
}

std::shared_ptr<Engine> Engine::EmptyLike() const {
  return std::make_shared<Engine>(Contents(*state_options()), settings_);
}

absl::StatusOr<std::shared_ptr<Engine>> Engine::Load(const std::string& path,
                                                     const Options& options) {
  const auto load = [&]() -> absl::StatusOr<std::shared_ptr<Engine>> {
    FARRIS_ASSIGN(const std::string bytes,
                  ReadFileStarting(path, kCheckpointMagic, options.progress()));
    return LoadBytes(bytes, options);
  };
  auto engine = load();
  return engine.ok() ? engine : At({path}, engine.status());
}

absl::StatusOr<std::shared_ptr<Engine>> Engine::LoadBytes(std::string_view bytes,
                                                          const Options& options) {
  FARRIS_ASSIGN(Sections sections, UnpackSections(bytes, options.progress()));
  FARRIS_ASSIGN(Contents contents, DecodeContents(std::move(sections)));
  Settings settings;
  settings.state_options = *contents.state_options;
  settings = options.Over(std::move(settings));
  settings.reading.store = true;
  const Recounting how{settings.reading.threads, settings.summary.keep_loci, options.progress()};
  if (contents.ledger->has_store() && contents.state->loci_seen<Reservoir>() == 0)
    FARRIS_TRY(FillReservoir(contents, how));
  FARRIS_ASSIGN(
      RevisedOptions revised,
      ReviseStateOptions(*contents.state_options, contents.state->taxa(), settings.state_options));
  const CopyOnWrite<StateOptions> wanted(std::move(revised.options));
  const bool has_store = contents.ledger->has_store(), will_read = settings.reading.resume;
  const bool outdated = revised.change_loci && !has_store;
  if (outdated && !will_read) {
    return RefuseWithoutStore(contents, Join(OptionMention("exclude"), " and ",
                                             OptionMention("map"), " cannot be changed"));
  }
  std::vector<std::string> absent, excluded_before = contents.state_options->read.exclude;
  if (!outdated) contents.state_options = wanted;
  if (revised.change_loci && has_store) {
    FARRIS_ASSIGN(absent, RefineAgain(contents));
    std::erase_if(absent, [&](const std::string& name) {
      return std::ranges::binary_search(excluded_before, name);
    });
  }
  if (has_store || !will_read) {
    FARRIS_ASSIGN(const auto absent_loci, RemoveLoci(contents, settings.reading.excluded_loci));
    absent.insert(absent.end(), absent_loci.begin(), absent_loci.end());
  }
  if (!will_read) contents.absent_exclusions.Mutable() = std::move(absent);
  if (has_store && how.keep_loci &&
      contents.state->get<GeneTrees>().listed() < contents.state->loci()) {
    contents.arrears.Mutable().recount = true;
  }
  if (contents.ledger->store_bytes() > wanted->store_bytes)
    FARRIS_TRY(SettleArrears(contents, how));
  contents.ledger.Mutable().FitStoreTo(wanted->store_bytes);
  auto engine = std::make_shared<Engine>(contents, std::move(settings));
  const MutexLock lock(engine->mutex_);
  if (outdated) engine->wanted_options_ = wanted;
  return engine;
}

absl::Status Engine::Save(const std::string& path, const Options& options) const {
  if (path.empty()) return InvalidArgument("the path of the checkpoint is empty");
  FARRIS_ASSIGN(const std::string bytes, SaveBytes(options));
  const Place place{path};  // made first, since nothing may fail once the file is replaced
  return At(place, ReplaceFile(path, bytes, options.progress()));
}

absl::StatusOr<std::string> Engine::SaveBytes(const Options& options) const {
  FARRIS_TRY(SettingsFor(options).status());
  FARRIS_ASSIGN(std::optional<Contents> contents, Snapshot(options.progress()));
  Sections sections =
      EncodeContents(*std::exchange(contents, std::nullopt));  // not held any longer
  return PackSections(std::move(sections), options.progress());
}

absl::Status Engine::Add(const Locus& locus, const std::optional<std::string>& name) {
  if (name && (name->empty() || !IsUtf8(*name)))
    return InvalidArgument("the name of a locus must be text, and not empty");
  FARRIS_ASSIGN(const std::optional<Locus> refined, Refine(locus, state_options()->read));
  PutLocus put{Arrival(locus, refined)};
  put.locus.name = name.value_or(locus.given_name());
  put.locus.keyed = name.has_value();
  put.locus.masked = settings_.summary.mask;
  if (Stores(put.locus.distinctive)) put.locus.stored = PackForStore(locus, nullptr);
  std::optional<LocusSummary> summary;
  if (refined && NeedsSummaries()) {
    std::unique_ptr<Summariser> summariser;
    if (const MutexLock lock(spare_mutex_); !spare_.empty()) {
      summariser = std::move(spare_.back());
      spare_.pop_back();
    }
    if (!summariser) summariser = std::make_unique<Summariser>();
    summary = summariser->Summarise(*refined, summary_options());
    const MutexLock lock(spare_mutex_);
    spare_.push_back(std::move(summariser));
  }
  const MutexLock lock(mutex_);
  FARRIS_TRY(CheckWritable());
  const Ledger& ledger = *contents_.ledger;
  const bool has_files = ledger.files().size() > (ledger.FindFile(0) ? 1 : 0);
  if (name && has_files && !PlaceFor(ledger, put)) {
    AskedNames asked({*name});
    const auto called = asked.FindIn(ledger);
    if (called.size() > 1) return AmbiguousName(*name);
    if (!called.empty()) {
      const Arrival held = ledger.ArrivalOf(*(put.at = called[0].first));
      put.locus.source = held.keyed ? held.source : Source();
      put.locus.name = held.keyed ? held.name : *name;
      put.locus.after_file = held.after_file;
    }
  }
  if (refined && ledger.counted() > 0)
    FARRIS_TRY(contents_.state->CheckRoom(refined->kind(), 0, 0));
  return Put(put, summary ? &*summary : nullptr);
}

absl::Status Engine::Put(const PutLocus& put, LocusSummary* summary) {
  Ledger& ledger = contents_.ledger.Mutable();
  const Arrival& locus = put.locus;
  const std::optional<Ledger::Id> at = PlaceFor(ledger, put);
  if (at && ledger.entries()[*at].CountsAs(locus)) {
    FARRIS_TRY(ApplyChange(contents_, put));
    NoteChange(put.holds_store);
    return absl::OkStatus();
  }
  if (ledger.counted() == 0 && !contents_.arrears->empty()) {
    FARRIS_TRY(Edit([&](Contents& contents) { return SettleArrears(contents, HowToRecount()); }));
    return Put(put, summary);
  }
  const bool owes = at || !contents_.arrears->empty() || (locus.counted && !summary);
  if (owes && ledger.has_store() && !locus.stored)
    return Conflict("another thread has changed the engine's store");
  if (at) FARRIS_TRY(ReserveToRetire(contents_, *at));
  ledger.Reserve(locus);
  if (locus.counted && summary) {
    summary->copy = ledger.CopiesOf(locus);
    FARRIS_TRY(backlog_.Add(*summary, contents_.state));
  } else if (locus.counted) {
    if (!ledger.has_store()) return Conflict("another thread has changed the engine's store");
    contents_.arrears.Mutable().recount = true;
  }
  if (at) Retire(contents_, *at);
  ledger.Put(locus, at);
  NoteChange(put.holds_store);
  return absl::OkStatus();
}

absl::Status Engine::Apply(const Change& change, LocusSummary* summary, const NameRule& names,
                           uint64_t generation) {
  const MutexLock lock(mutex_);
  FARRIS_TRY(CheckWritable(generation));
  const auto* put = std::get_if<PutLocus>(&change);
  if (put == nullptr) {
    FARRIS_TRY(ApplyChange(contents_, change));
    NoteChange(/*holds_store=*/std::holds_alternative<RemoveLocus>(change));
    return absl::OkStatus();
  }
  if (names.is_auto() || !contents_.state_options->read.names.is_auto()) return Put(*put, summary);
  // The rule is kept only with the locus.
  backlog_.Settle(contents_.state);
  const Contents before = contents_;
  absl::Cleanup undo = [&]() ABSL_NO_THREAD_SAFETY_ANALYSIS { contents_ = before; };
  FARRIS_TRY(SettleNameRule(contents_, names));
  FARRIS_TRY(Put(*put, summary));
  std::move(undo).Cancel();
  return absl::OkStatus();
}

absl::Status Engine::Edit(absl::FunctionRef<absl::Status(Contents&)> edit) {
  backlog_.Settle(contents_.state);
  Contents edited = contents_;
  FARRIS_TRY(edit(edited));
  contents_ = edited;
  return absl::OkStatus();
}

absl::Status Engine::AddSample(const NewSample& sample) {
  const MutexLock lock(mutex_);
  FARRIS_TRY(CheckWritable());
  FARRIS_TRY(Edit([&](Contents& contents) -> absl::Status {
    // The state must know every taxon that has stood for itself, and the kind of data.
    if (!sample.species.empty() && contents.state_options->read.map.empty())
      FARRIS_TRY(SettleArrears(contents, HowToRecount()));
    FARRIS_TRY(PutSample(contents, sample, settings_.summary.mask));
    return contents.state->loci() == 0 ? SettleArrears(contents, HowToRecount()) : absl::OkStatus();
  }));
  NoteChange();
  return absl::OkStatus();
}

absl::Status Engine::Remove(const std::vector<std::string>& loci,
                            const std::vector<std::string>& samples) {
  const MutexLock lock(mutex_);
  FARRIS_TRY(CheckWritable());
  FARRIS_TRY(Edit([&](Contents& contents) -> absl::Status {
    if (!loci.empty() && !contents.ledger->has_store())
      return RefuseWithoutStore(contents, "a locus cannot be removed");
    FARRIS_ASSIGN(std::vector<std::string> absent, RemoveLoci(contents, loci));
    if (!absent.empty()) return BadInput(Join("no locus is called ", QuotedList(absent, 5)));
    FARRIS_ASSIGN(absent, RemoveSamples(contents, samples));
    if (!absent.empty()) return BadInput(Join("no locus has ", QuotedList(absent, 5)));
    return absl::OkStatus();
  }));
  NoteChange();
  return absl::OkStatus();
}

absl::Status Engine::Merge(const Engine& other, const Options& options) {
  FARRIS_TRY(SettingsFor(options).status());
  FARRIS_TRY(Report(options.progress(), 0, 1));
  if (&other == this) return Conflict("an engine shares all its loci with itself");
  FARRIS_ASSIGN(Contents theirs, other.Snapshot(options.progress()));
  const MutexLock lock(mutex_);
  FARRIS_TRY(CheckWritable());
  FARRIS_TRY(Edit([&](Contents& contents) { return SettleArrears(contents, HowToRecount()); }));
  FARRIS_TRY(MergeContents(contents_, std::move(theirs), SharedLoci::kRefuse, {}, HowToRecount()));
  NoteChange();
  return absl::OkStatus();
}

absl::Status Engine::Absorb(const Engine& other, std::span<const Change> changes,
                            uint64_t generation) {
  FARRIS_ASSIGN(Contents theirs, other.Snapshot());
  const MutexLock lock(mutex_);
  FARRIS_TRY(CheckWritable(generation));
  backlog_.Settle(contents_.state);
  FARRIS_TRY(
      MergeContents(contents_, std::move(theirs), SharedLoci::kReplace, changes, HowToRecount()));
  NoteChange();
  return absl::OkStatus();
}

absl::Status Engine::TakeOver(const Engine& fresh, uint64_t revision) {
  FARRIS_ASSIGN(const Contents theirs, fresh.Snapshot());
  const MutexLock lock(mutex_);
  if (revision != revision_)
    return Conflict("another thread changed the engine while its files were read again");
  contents_ = theirs;
  backlog_ = {};
  wanted_options_.reset();
  ++generation_;
  NoteChange();
  return absl::OkStatus();
}

absl::Status Engine::CheckWritable(std::optional<uint64_t> generation) const {
  if (wanted_options_) return RefuseWithoutStore(contents_, "the new options cannot be applied");
  if (generation.value_or(generation_) == generation_) return absl::OkStatus();
  return Conflict("another thread has read the engine's files again; start this reading anew");
}

absl::Status Engine::RefuseChange(std::string_view what) const {
  const MutexLock lock(mutex_);
  return RefuseWithoutStore(contents_, what);
}

void Engine::NoteChange(bool holds_store) noexcept {
  ++revision_;
  if (!holds_store) DropStoreIfFull();
  PublishNeeds();
}

void Engine::FitStore() {
  const MutexLock lock(mutex_);
  DropStoreIfFull();
  PublishNeeds();
}

// The store is dropped only once the state needs it no more. Failing that, the next change tries.
void Engine::DropStoreIfFull() noexcept {
  try {
    const uint64_t cap = contents_.state_options->store_bytes;
    if (contents_.ledger->store_bytes() > cap &&
        (contents_.arrears->empty() ||
         Edit([&](Contents& contents) { return SettleArrears(contents, HowToRecount()); }).ok())) {
      contents_.ledger.Mutable().FitStoreTo(cap);
    }
  } catch (const std::exception&) {
    // The change itself has been made, so the call must succeed.
  }
}

void Engine::PublishNeeds() const {
  const Ledger& ledger = *contents_.ledger;
  const int stores = ledger.Stores(true) * kEveryLocus | ledger.Stores(false) * kPlainLoci;
  const bool recounts = contents_.arrears->recount && ledger.counted() > 0;
  needs_.store((settings_.reading.store ? stores : 0) | (recounts ? 0 : kSummaries),
               std::memory_order_relaxed);
}

Recounting Engine::HowToRecount(const Progress& progress) const {
  return {settings_.reading.threads, settings_.summary.keep_loci, progress};
}

Engine::View Engine::Look() const {
  const MutexLock lock(mutex_);
  return {contents_.ledger,
          contents_.old_cuts,
          contents_.has_first_release_loci,
          wanted_options_.has_value(),
          contents_.ledger->counted() ? std::optional(contents_.state->kind()) : std::nullopt,
          revision_,
          generation_,
          contents_.ledger->gathered() > 0 && !contents_.ledger->has_store()
              ? contents_.state->taxa()
              : Taxa()};
}

uint64_t Engine::loci() const {
  const MutexLock lock(mutex_);
  return contents_.ledger->counted();
}

std::optional<DataKind> Engine::kind() const {
  const MutexLock lock(mutex_);
  return contents_.ledger->counted() ? std::optional(contents_.state->kind()) : std::nullopt;
}

// The arrears are settled outside the lock, so that it can be cancelled and writers can go on.
absl::StatusOr<Contents> Engine::Snapshot(const Progress& progress) const {
  {
    // Their scratch can be gigabytes, which an estimate or a save is about to need.
    const MutexLock lock(spare_mutex_);
    spare_.clear();
  }
  uint64_t revision = 0;
  Contents contents = [&] {
    const MutexLock lock(mutex_);
    backlog_.Settle(contents_.state);
    revision = revision_;
    return contents_;
  }();
  if (contents.arrears->empty()) return contents;
  FARRIS_TRY(SettleArrears(contents, HowToRecount(progress)));
  const MutexLock lock(mutex_);
  if (revision == revision_) contents_ = contents;
  PublishNeeds();
  return contents;
}

CopyOnWrite<StateOptions> Engine::state_options() const {
  const MutexLock lock(mutex_);
  return wanted_options_.value_or(contents_.state_options);
}

std::shared_ptr<const QuartetMemory> Engine::quartet_memory() const {
  const MutexLock lock(mutex_);
  return quartet_memory_;
}

void Engine::Remember(std::shared_ptr<const QuartetMemory> memory) const {
  const MutexLock lock(mutex_);
  quartet_memory_.swap(memory);
}

absl::StatusOr<Settings> Engine::SettingsFor(const Options& options) const {
  const CopyOnWrite<StateOptions> fixed = state_options();
  Settings settings = settings_;
  settings.state_options = *fixed;
  settings = options.Over(std::move(settings));
  FARRIS_ASSIGN(settings.state_options, JoinStateOptions(*fixed, {}, settings.state_options, {}));
  if (settings.state_options.read.map.size() != fixed->read.map.size()) {
    return Conflict(
        absl::StrCat("the option ", OptionMention("map"),
                     " clashes: it can be given only when an engine is made or loaded"));
  }
  settings.estimate.threads = settings.reading.threads;
  if (settings.summary != settings_.summary) {
    return Conflict(absl::StrCat(OptionMention("mask"), " and ", OptionMention("keep_loci"),
                                 " can be set only when an engine is made or loaded"));
  }
  return settings;
}

absl::StatusOr<EngineFigures> Engine::Describe() const {
  const auto figures = [](const Contents& contents, uint64_t revision) {
    const State& state = *contents.state;
    const size_t memory =
        state.Memory() + contents.ledger->Memory() + contents.state_options->Memory();
    return EngineFigures{state.loci(),
                         state.sites(),
                         memory,
                         state.reservoir_held(),
                         revision,
                         contents.ledger->has_store(),
                         state.taxa(),
                         contents.state_options,
                         CountingWarnings(contents)};
  };
  uint64_t revision = 0;
  {
    // Under the lock if it can be, since a snapshot would make the next writer copy the state.
    const MutexLock lock(mutex_);
    backlog_.Settle(contents_.state);
    revision = revision_;
    if (contents_.arrears->empty()) return figures(contents_, revision);
  }
  FARRIS_ASSIGN(const Contents settled, Snapshot());
  return figures(settled, revision);
}

Diagnostics CountingWarnings(const Contents& contents) {
  Diagnostics warnings;
  if (const uint64_t repeats = contents.ledger->Repeats()) {
    warnings.push_back(
        Warning("repeated_loci",
                absl::StrCat("The count includes ", CountOfLoci(repeats),
                             " identical to another, in every name and base. A locus that is given "
                             "twice counts twice, which inflates support."),
                "Remove the copies from the input, and read it again."));
  }
  if (contents.possibly_shared) {
    warnings.push_back(Warning(
        "shared_loci",
        absl::StrCat("The merged states may share ", CountOfLoci(contents.possibly_shared),
                     ": the content and the file name are the same, but so little varies that "
                     "it could be chance. Both copies are counted."),
        "Check that no file was given to two of the runs."));
  }
  if (!contents.absent_exclusions->empty()) {
    warnings.push_back(Warning("exclude_unmatched",
                               Join("The state has nothing called ",
                                    QuotedList(*contents.absent_exclusions, 10), " to leave out."),
                               "Check the spelling."));
  }
  if (contents.sections_dropped) {
    warnings.push_back(
        Warning("newer_checkpoint",
                "The checkpoint holds statistics from a newer release of farris. This "
                "release does not use them, and leaves them out when it saves.",
                "To keep them, use the newer release."));
  }
  return warnings;
}

}  // namespace farris
