#include "lib/engine/reading/reader.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "lib/base/signals.h"
#include "lib/engine/processors.h"

namespace farris {
namespace {

// Counting a locus is a third of its cost and takes the engine's lock, so more would only wait.
constexpr int kMostThreads = 32;
constexpr uint64_t kStepsBetweenReports = 64;

}  // namespace

absl::StatusOr<std::unique_ptr<Reader>> Reader::Make(std::shared_ptr<Engine> engine,
                                                     const std::vector<std::string>& paths,
                                                     const Options& options) {
  FARRIS_ASSIGN(Settings settings, engine->SettingsFor(options));
  int& threads = settings.reading.threads;
  threads = std::min(ThreadsToUse(threads), kMostThreads);
  const bool until_stable = settings.reading.until_stable;
  auto reader = std::make_unique<Reader>(engine, paths, std::move(settings), options.progress());
  if (until_stable) reader->until_stable_.emplace(std::move(engine), options);
  return reader;
}

Reader::Reader(std::shared_ptr<Engine> engine, const std::vector<std::string>& paths,
               Settings settings, Progress progress)
    : engine_(std::move(engine)),
      most_helpers_(settings.reading.threads - 1),
      progress_(std::move(progress)),
      queue_(*engine_, paths, std::move(settings)),
      worker_(queue_, LocusQueue::Role::kCaller) {}

Reader::~Reader() {
  queue_.Shut();
  for (std::thread& helper : helpers_) helper.join();
}

absl::StatusOr<LocusQueue::Round> Reader::Feed(uint64_t limit) {
  if (!until_stable_) return FeedRound(limit);
  return until_stable_->Feed(limit, *engine_, [this](uint64_t loci) { return FeedRound(loci); });
}

Record Reader::Describe() const {
  Record record = queue_.Describe(added_);
  record.Integer("settled", until_stable_ && until_stable_->settled());
  return record;
}

absl::StatusOr<LocusQueue::Round> Reader::FeedRound(uint64_t limit) {
  FARRIS_TRY(Begin(limit ? limit : UINT64_MAX));
  for (uint64_t steps = 1; worker_.Work(*engine_); ++steps) {
    if (limit != 1) StartMoreHelpers();
    if (steps % kStepsBetweenReports == 0 || ProgressIsDue()) {
      if (!GoesOn()) queue_.Cancel();
    }
  }
  while (!queue_.AwaitClose(kPatience)) {
    if (!GoesOn()) queue_.Cancel();
  }
  FARRIS_ASSIGN(const LocusQueue::Round round, queue_.Outcome());
  added_ += round.used;
  if (round.finished && queue_.uses_bookmark()) engine_->DropBookmark();
  return round;
}

absl::Status Reader::Take(std::list<Selected>& into) {
  FARRIS_TRY(Begin(1));
  try {
    for (Selected* dealt = nullptr;
         queue_.Deal(kPatience, LocusQueue::Role::kCaller, dealt) != LocusQueue::Step::kClosed;) {
      if (dealt == nullptr && ProgressIsDue() && !GoesOn()) queue_.Cancel();
    }
  } catch (const std::bad_alloc&) {
    queue_.Fail(absl::ResourceExhaustedError(""), nullptr);
  }
  queue_.HandOver(into);
  return queue_.Outcome().status();
}

absl::StatusOr<std::optional<Selected>> Reader::Next() {
  handed_over_.Reserve(1);
  std::list<Selected> taken;
  FARRIS_TRY(Take(taken));
  if (taken.empty()) return std::nullopt;
  Selected& next = taken.front();
  next.print = Fingerprint::Of(next.locus, next.file);
  if (handed_over_.Add(next.print)) queue_.NoteRepeat(next, handed_over_);
  return std::move(next);
}

absl::Status Reader::AddAll(const std::shared_ptr<Engine>& engine,
                            const std::vector<std::string>& paths, const Options& options,
                            const std::function<void(Record)>& before_adding) {
  FARRIS_ASSIGN(const std::unique_ptr<Reader> reader, Make(engine, paths, options));
  // A lone locus is all or nothing as it is; more are gathered in a second engine. So is one that
  // may clash with a cut, since only a merge looks for that.
  std::list<Selected> first_two;
  FARRIS_TRY(reader->Take(first_two));
  FARRIS_TRY(reader->Take(first_two));
  if (first_two.size() > 1 || engine->has_cuts() ||
      (!first_two.empty() && first_two.front().piece)) {
    reader->queue_.PutBack(first_two);
    reader->engine_ = engine->EmptyLike();
    for (LocusQueue::Round round; !round.finished;) {
      FARRIS_ASSIGN(round, reader->Feed(0));
    }
    before_adding(reader->Describe());
    FARRIS_TRY(engine->Absorb(*reader->engine_));
  } else {
    const NameRule names = reader->queue_.names();
    reader->added_ = first_two.size();
    before_adding(reader->Describe());
    for (const Selected& lone : first_two) {
      FARRIS_TRY(At(lone.place, engine->Add(lone.locus, lone.file, &names)));
    }
  }
  const bool stopped_early = reader->until_stable_ && reader->until_stable_->settled();
  if (!stopped_early && reader->queue_.uses_bookmark()) engine->DropBookmark();
  return absl::OkStatus();
}

absl::Status Reader::Begin(uint64_t quota) {
  FARRIS_TRY(queue_.TakeStop());
  if (!GoesOn()) return Cancelled();
  queue_.Open(quota);
  return absl::OkStatus();
}

bool Reader::GoesOn() {
  if (!progress_) return true;
  reported_ = std::chrono::steady_clock::now();
  const auto [done, total] = queue_.FilesDoneAndTotal();
  return progress_(done, total);
}

bool Reader::ProgressIsDue() const {
  return progress_ && std::chrono::steady_clock::now() - reported_ >= kPatience;
}

// Their number doubles with each step, so that a small input does not pay for many.
void Reader::StartMoreHelpers() {
  if (helpers_.size() == most_helpers_) return;
  const SignalsBlocked blocked;
  try {
    for (const size_t wanted = std::min(2 * helpers_.size() + 1, most_helpers_);
         helpers_.size() < wanted;) {
      helpers_.emplace_back(
          [this, worker = std::make_unique<Worker>(queue_, LocusQueue::Role::kHelper)] {
            while (queue_.AwaitOpen()) {
              while (worker->Work(*engine_)) continue;
            }
          });
    }
  } catch (const std::exception&) {
    most_helpers_ = helpers_.size();  // no more threads are to be had; the result is the same
  }
}

}  // namespace farris
