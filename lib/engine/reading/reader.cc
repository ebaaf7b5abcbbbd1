#include "lib/engine/reading/reader.h"

#include <new>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "lib/base/status.h"

namespace farris {
namespace {

constexpr uint64_t kStepsBetweenReports = 64;

}  // namespace

absl::StatusOr<std::unique_ptr<Reader>> Reader::Make(const std::shared_ptr<Engine>& engine,
                                                     const std::vector<std::string>& paths,
                                                     const Options& options) {
  FARRIS_ASSIGN(Settings settings, engine->SettingsFor(options));
  return std::make_unique<Reader>(engine, engine, paths, std::move(settings), options.progress());
}

Reader::Reader(std::shared_ptr<Engine> engine, std::shared_ptr<Engine> target,
               std::vector<std::string> paths, Settings settings, Progress progress)
    : engine_(std::move(engine)),
      target_(std::move(target)),
      paths_(std::move(paths)),
      settings_(std::move(settings)),
      progress_(std::move(progress)) {
  selection_.emplace(*engine_, *target_, paths_, settings_);
  revision_ = selection_->view().revision;
  if (settings_.reading.until_stable && !selection_->view().outdated)
    until_stable_.emplace(engine_, settings_.estimate, progress_);
}

absl::StatusOr<Round> Reader::Feed(uint64_t limit) {
  FARRIS_TRY(std::exchange(stop_, absl::OkStatus()));
  const absl::Cleanup rest = [&] { selection_->Rest(); };
  Round round;
  // A status with no message allocates nothing.
  try {
    stop_ = FeedInto(round, limit ? limit : UINT64_MAX);
  } catch (const std::bad_alloc&) {
    stop_ = absl::ResourceExhaustedError("");
  } catch (const std::exception&) {
    stop_ = absl::InternalError("");
  }
  if (round.used == 0) FARRIS_TRY(std::exchange(stop_, absl::OkStatus()));
  return round;
}

absl::Status Reader::FeedInto(Round& round, uint64_t limit) {
  FARRIS_TRY(ReportProgress());
  while (round.used < limit && !finished_) {
    if (until_stable_ && !selection_->comparison().is_stuck()) {
      FARRIS_ASSIGN(round.finished, until_stable_->HasSettled(*target_));
      if (round.finished) return absl::OkStatus();
    }
    FARRIS_TRY(Await(limit != 1));
    if (wanted_.empty()) {
      selection_->Close();
      FARRIS_TRY(ReadAgainIfNeeded());
      finished_ = true;
      target_->FitStore();
      if (again_ && target_ == engine_) FARRIS_TRY(engine_->TakeOver(*again_->engine_, revision_));
    } else {
      FARRIS_ASSIGN(const bool counted, ApplyFirst());
      round.used += counted;
    }
  }
  round.finished = finished_;
  return absl::OkStatus();
}

absl::Status Reader::Await(bool helped) {
  while (wanted_.empty() && !selection_->ended()) {
    if (progress_ &&
        (++steps_ % kStepsBetweenReports == 0 || Clock::now() - reported_ >= kPatience)) {
      FARRIS_TRY(ReportProgress());
    }
    FARRIS_TRY(selection_->Next(Clock::now() + kPatience, helped, wanted_));
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> Reader::ApplyFirst() {
  Job& job = wanted_.front();
  const bool counts = job.counts && job.locus;
  absl::Status status = counts ? selection_->CheckCut(job) : absl::OkStatus();
  if (status.ok() && job.change) {
    if (job.given) selection_->Complete(job);
    if (target_ == engine_) {
      status = engine_->Apply(*job.change, job.summary ? &*job.summary : nullptr,
                              selection_->names(), selection_->view().generation);
      revision_ += status.ok();
    } else if (job.counts) {
      PutLocus& put = std::get<PutLocus>(*job.change);
      if (put.at) deferred_.emplace_back(RemoveLocus{*std::exchange(put.at, std::nullopt)});
      status = target_->Apply(*job.change, job.summary ? &*job.summary : nullptr,
                              selection_->names(), 0);
    } else {
      deferred_.push_back(*job.change);
    }
  }
  // If the engine refuses it, it would again.
  const absl::Cleanup drop = [&] { wanted_.pop_front(); };
  FARRIS_TRY(At(job.place, status));
  added_ += counts && !job.replaces;
  return counts && job.change;
}

absl::Status Reader::ReadAgainIfNeeded() {
  const Comparison& comparison = selection_->comparison();
  const Ledger& ledger = *selection_->view().ledger;
  const bool gains_store =
      ledger.has_old_loci() || (!ledger.has_store() && settings_.reading.store &&
                                settings_.state_options.store_bytes > ledger.outgrown_cap());
  if (comparison.is_stuck() && !comparison.InputHasAll()) {
    finished_ = true;
    return engine_->RefuseChange(comparison.stuck_on());
  }
  if (!comparison.InputHasAll() || !(comparison.is_stuck() || gains_store)) return absl::OkStatus();
  if (!again_) {
    const std::shared_ptr<Engine> fresh = engine_->EmptyLike();
    Settings settings = settings_;
    settings.reading.until_stable = false;
    again_ = std::make_unique<Reader>(fresh, fresh, paths_, std::move(settings), progress_);
  }
  for (Round round; !round.finished;) {
    const absl::StatusOr<Round> fed = again_->Feed(0);
    finished_ = !fed.ok() && !absl::IsCancelled(fed.status());
    FARRIS_ASSIGN(round, fed);
  }
  return absl::OkStatus();
}

absl::Status Reader::ReportProgress() {
  reported_ = Clock::now();
  return Report(progress_, selection_->files_done(), selection_->files_total());
}

ReadReport Reader::Describe() const {
  ReadReport report = selection_->Describe();
  report.added = added_;
  report.settled = until_stable_ && until_stable_->settled();
  if (again_) {
    report.diagnostics.push_back(Note(
        "read_again", "The state had no store of its loci, so all the files were read again."));
  }
  return report;
}

absl::StatusOr<std::optional<Locus>> Reader::Next() {
  FARRIS_TRY(std::exchange(stop_, absl::OkStatus()));
  FARRIS_TRY(ReportProgress());
  while (true) {
    FARRIS_TRY(Await(false));
    if (wanted_.empty()) return std::nullopt;
    std::optional<Locus> locus = std::move(wanted_.front().locus);
    const bool is_wanted = wanted_.front().counts || !settings_.reading.resume;
    wanted_.pop_front();
    if (locus && is_wanted) return locus;
  }
}

absl::Status Reader::AddAll(const std::shared_ptr<Engine>& engine,
                            const std::vector<std::string>& paths, const Options& options,
                            const std::function<void(const ReadReport&)>& before_adding) {
  FARRIS_ASSIGN(Settings settings, engine->SettingsFor(options));
  Reader reader(engine, engine->EmptyLike(), paths, std::move(settings), options.progress());
  // A lone locus is all or nothing as it is, which spares a program that adds one file at a time
  // the cost of a second state.
  FARRIS_TRY(reader.ReportProgress());
  Selection& selection = *reader.selection_;
  while (reader.wanted_.size() < 2 && !selection.ended()) {
    FARRIS_TRY(reader.ReportProgress());
    FARRIS_TRY(selection.Next(Clock::now() + kPatience, false, reader.wanted_));
  }
  const uint64_t generation = selection.view().generation;
  if (Job* job = reader.wanted_.size() == 1 ? &reader.wanted_.front() : nullptr;
      job != nullptr && job->locus && job->counts && !job->replaces && job->change) {
    FARRIS_TRY(selection.CheckCut(*job));
    selection.Complete(*job);
    reader.added_ = 1;
    before_adding(reader.Describe());
    const NameRule names = selection.names();
    reader.selection_.reset();  // its view would make the engine copy its ledger
    return At(job->place, engine->Apply(*job->change, job->summary ? &*job->summary : nullptr,
                                        names, generation));
  }
  for (Round round; !round.finished;) {
    FARRIS_ASSIGN(round, reader.Feed(0));
  }
  before_adding(reader.Describe());
  if (reader.again_) return engine->TakeOver(*reader.again_->engine_, reader.revision_);
  return engine->Absorb(*reader.target_, reader.deferred_, generation);
}

}  // namespace farris
