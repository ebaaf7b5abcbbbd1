#include "lib/engine/reading/worker.h"

#include <exception>
#include <new>
#include <utility>

namespace farris {
namespace {

constexpr size_t kLociKept = 8;
constexpr size_t kMostRowsKept = 256;  // a summary grows with their square

}  // namespace

bool Worker::Work(Engine& engine) noexcept {
  // A status with no message allocates nothing.
  absl::Status failure;
  try {
    const LocusQueue::Step step =
        queue_.Deal(starved_ ? kPatience : std::chrono::milliseconds(0), held_, role_);
    starved_ = step == LocusQueue::Step::kWaiting;
    const bool busy = step == LocusQueue::Step::kGoOn;
    failure = Count(engine, !busy || held_.size() >= kLociKept);
    if (failure.ok()) {
      if (!busy) Account(absl::OkStatus());
      return step != LocusQueue::Step::kClosed;
    }
  } catch (const std::bad_alloc&) {
    failure = absl::ResourceExhaustedError("");
  } catch (const std::exception&) {
    failure = absl::InternalError("");
  }
  Account(std::move(failure));
  return false;
}

absl::Status Worker::Count(Engine& engine, bool wait) {
  while (!held_.empty()) {
    if (names_.is_auto()) names_ = queue_.names();
    Selected& next = held_.back();
    const LocusSummary& summary =
        next.summary ? *next.summary : summariser_.Summarise(next.locus, engine.summary_options());
    const std::optional<absl::Status> counted = engine.Count(
        summary, {next.file, &names_}, wait || next.locus.rows().size() > kMostRowsKept);
    if (!counted) {
      if (!next.summary) next.summary = summary;
      break;
    }
    absl::Status placed = At(next.place, *counted);
    held_.pop_back();
    ++(placed.ok() ? used_ : dropped_);
    FARRIS_TRY(placed);
  }
  return absl::OkStatus();
}

void Worker::Account(absl::Status failure) {
  queue_.Account(std::exchange(used_, 0), std::exchange(dropped_, 0), held_, std::move(failure));
}

}  // namespace farris
