#include "lib/engine/reading/reader.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "lib/base/signals.h"
#include "lib/base/text.h"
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
  if (!record.Find("diagnostic_kinds")) {  // until the readers give their own kinds
    Diagnostics found;
    const auto texts = [&](const char* key) { return std::get<2>(record.Find(key)->values); };
    for (const std::string& text : texts("notes")) found.push_back(Note(text.substr(0, 7), text));
    for (const std::string& text : texts("warnings"))
      found.push_back(Warning(text.substr(0, 7), text));
    for (const std::string& text : texts("skipped_messages")) {
      const size_t colon = text.find(':');
      found.push_back(
          {"skipped_input",
           Severity::kError,
           text,
           "",
           {text.substr(0, colon),
            static_cast<uint64_t>(
                ParseCount(text.substr(colon + 1, text.find(':', colon + 1) - colon - 1))
                    .value_or(0))}});
    }
    AddDiagnostics(found, record);
  }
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
  return round;
}

absl::StatusOr<std::optional<Selected>> Reader::Next() {
  std::list<Selected> held, none;
  FARRIS_TRY(Begin(1));
  try {
    while (queue_.Deal(kPatience, held, LocusQueue::Role::kCaller) != LocusQueue::Step::kClosed) {
      if (held.empty() && ProgressIsDue() && !GoesOn()) queue_.Cancel();
    }
  } catch (const std::bad_alloc&) {
    queue_.Account(0, 0, held, absl::ResourceExhaustedError(""));
  }
  queue_.Account(held.size(), 0, none, absl::OkStatus());
  FARRIS_TRY(queue_.Outcome().status());
  if (held.empty()) return std::nullopt;
  return std::move(held.front());
}

absl::Status Reader::AddAll(const std::shared_ptr<Engine>& engine,
                            const std::vector<std::string>& paths, const Options& options,
                            const std::function<void(Record)>& before_adding) {
  FARRIS_ASSIGN(const std::unique_ptr<Reader> reader, Make(engine, paths, options));
  // A lone locus is all or nothing as it is; more are gathered in a second engine.
  FARRIS_ASSIGN(const std::optional<Selected> first, reader->Next());
  FARRIS_ASSIGN(const std::optional<Selected> second, reader->Next());
  const NameRule names = reader->queue_.names();
  reader->added_ = first.has_value() + second.has_value();
  if (!second) {
    before_adding(reader->Describe());
    return first ? At(first->place, engine->Add(first->locus, {first->file, &names}))
                 : absl::OkStatus();
  }
  const std::shared_ptr<Engine> stage = reader->engine_ = engine->EmptyLike();
  for (const Selected* early : {&*first, &*second}) {
    FARRIS_TRY(At(early->place, stage->Add(early->locus, {early->file, &names})));
  }
  for (LocusQueue::Round round; !round.finished;) {
    FARRIS_ASSIGN(round, reader->Feed(0));
  }
  before_adding(reader->Describe());
  return engine->Absorb(*stage);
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
