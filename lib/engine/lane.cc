#include "lib/engine/lane.h"

#include <exception>
#include <new>
#include <utility>

namespace farris {
namespace {

constexpr size_t kLociKept = 8;
constexpr size_t kMostRowsKept = 256;  // a summary grows with their square

}  // namespace

bool Lane::Work(Engine& engine) noexcept {
  // A status with no message allocates nothing.
  absl::Status failure;
  try {
    const Intake::Step step =
        intake_.Deal(starved_ ? kPatience : std::chrono::milliseconds(0), hand_, role_);
    starved_ = step == Intake::Step::kWaiting;
    const bool busy = step == Intake::Step::kGoOn;
    failure = Count(engine, !busy || hand_.size() >= kLociKept);
    if (failure.ok()) {
      if (!busy) Account(absl::OkStatus());
      return step != Intake::Step::kClosed;
    }
  } catch (const std::bad_alloc&) {
    failure = absl::ResourceExhaustedError("");
  } catch (const std::exception&) {
    failure = absl::InternalError("");
  }
  Account(std::move(failure));
  return false;
}

absl::Status Lane::Count(Engine& engine, bool wait) {
  while (!hand_.empty()) {
    if (names_.is_auto()) names_ = intake_.names();
    Selected& next = hand_.back();
    const LocusSummary& summary = next.summary ? *next.summary : summariser_.Summarise(next.locus);
    const std::optional<absl::Status> counted = engine.Count(
        summary, {next.file, &names_}, wait || next.locus.rows().size() > kMostRowsKept);
    if (!counted) {
      if (!next.summary) next.summary = summary;
      break;
    }
    absl::Status placed = At(next.place, *counted);
    hand_.pop_back();
    ++(placed.ok() ? used_ : dropped_);
    FARRIS_TRY(placed);
  }
  return absl::OkStatus();
}

void Lane::Account(absl::Status failure) {
  intake_.Account(std::exchange(used_, 0), std::exchange(dropped_, 0), hand_, std::move(failure));
}

}  // namespace farris
