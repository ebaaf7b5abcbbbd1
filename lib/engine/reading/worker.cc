#include "lib/engine/reading/worker.h"

#include <exception>
#include <new>

namespace farris {

bool Worker::Work(Engine& engine) noexcept {
  Selected* dealt = nullptr;
  // A status with no message allocates nothing.
  try {
    if (must_count_) {
      must_count_ = queue_.CountWaiting(engine, names_);
      return true;
    }
    if (queue_.Deal(kPatience, role_, dealt) == LocusQueue::Step::kClosed) return false;
    if (dealt == nullptr) return true;
    if (names_.is_auto()) names_ = queue_.names();
    dealt->print = Fingerprint::Of(dealt->locus, dealt->file);
    must_count_ = queue_.Submit(
        *dealt, summariser_.Summarise(dealt->locus, engine.summary_options()), engine, names_);
    return true;
  } catch (const std::bad_alloc&) {
    queue_.Fail(absl::ResourceExhaustedError(""), dealt);
  } catch (const std::exception&) {
    queue_.Fail(absl::InternalError(""), dealt);
  }
  return false;
}

}  // namespace farris
