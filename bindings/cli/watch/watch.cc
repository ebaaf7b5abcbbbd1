#include <algorithm>
#include <cmath>
#include <optional>

#include "bindings/cli/clock.h"
#include "bindings/cli/commands.h"
#include "bindings/cli/console.h"
#include "bindings/cli/failure.h"
#include "bindings/cli/json.h"
#include "bindings/cli/outputs.h"
#include "bindings/cli/saver.h"
#include "bindings/cli/schedule.h"
#include "bindings/cli/setup.h"
#include "bindings/cli/signals.h"
#include "bindings/cli/text.h"
#include "bindings/cli/watch/display.h"
#include "bindings/cli/watch/tally.h"

namespace farris::cli {
namespace {

constexpr double kSecondsBetweenWatchSaves = 1;
constexpr double kSecondsBetweenBusyUpdates = 1;
constexpr double kWorkPerBusyUpdate = 5;
// After a signal: enough to take in the files that were closed just before it.
constexpr double kLeastSecondsToFinish = 0.15;
constexpr double kMostSecondsToFinish = 1;

class Watcher {
 public:
  explicit Watcher(const Arguments& arguments)
      : a_(arguments),
        options_(MakeOptions(a_)),
        tally_(a_, options_),
        saver_(a_, kSecondsBetweenWatchSaves) {
    options_.SetProgress(KeepDrawing, this);
  }

  int Run() {
    const bool draws = Screen::Available() && !a_.json_lines && !OutputsTakeStandardOutput(a_);
    if (draws) {
      display_.emplace(a_, tally_, result_);
    } else {
      Note("watching " + a_.inputs[0]);
    }
    try {
      Follow();
    } catch (...) {
      display_.reset();
      if (!tally_.rebuilding()) saver_.SaveWhatWasRead(tally_.engine());
      throw;
    }
    display_.reset();
    return Finish(draws);
  }

 private:
  static int32_t KeepDrawing(void* self, uint64_t /*done*/, uint64_t /*total*/) {
    std::optional<Display>& display = static_cast<Watcher*>(self)->display_;
    try {
      if (display) display->Refresh();
    } catch (const std::exception&) {  // it must not cross the C ABI
      return 1;
    }
    return 0;
  }

  void Follow() {
    while (!MustEnd()) {
      tally_.Advance([this] {
        Attend(/*busy=*/true);
        cut_short_ = MustEnd();
        return !cut_short_;
      });
      if (cut_short_) return;
      Attend(tally_.busy());
      if (tally_.busy()) continue;
      const bool waited = Now() - signalled_at_ > kLeastSecondsToFinish;
      if (stable_ || (waited && !tally_.rebuilding())) return;
      tally_.folder().Wait();
    }
  }

  bool MustEnd() {
    if (StopSignal()) signalled_at_ = std::min(signalled_at_, Now());
    return stable_ || Now() - signalled_at_ > kMostSecondsToFinish;
  }

  void Attend(bool busy) {
    if (UpdateIsDue(busy)) Update(/*live=*/true);
    if (saved_rebuilds_ != tally_.rebuilds()) saver_.MarkStale();
    saved_rebuilds_ = tally_.rebuilds();
    if (!tally_.rebuilding()) saver_.SaveIfDue(tally_.engine());
    if (display_) display_->Refresh();
  }

  bool UpdateIsDue(bool busy) const {
    if (shown_revision_ == tally_.revision() || tally_.rebuilding()) return false;
    if (a_.every && tally_.loci() % a_.every == 0) return true;
    if (!tally_.folder().surveyed()) return false;
    const double rest = busy ? std::max(kSecondsBetweenBusyUpdates, kWorkPerBusyUpdate * cost_)
                             : std::min(cost_, kSecondsBetweenBusyUpdates / 4);
    return Now() - updated_at_ >= rest;
  }

  void Update(bool live) {
    const double start = Now();
    if (shown_revision_ != tally_.revision()) {
      result_ = Result(tally_.engine(), options_);
      result_->reading = tally_.reading();
      shown_revision_ = tally_.revision();
      if (history_rebuilds_ != tally_.rebuilds()) history_.Clear();
      history_rebuilds_ = tally_.rebuilds();
      if (result_->has_tree() && !a_.report.empty()) history_.Add(result_->estimate());
    }
    had_tree_ = had_tree_ || result_->has_tree();
    stable_ = a_.until_stable && result_->settled() && result_->loci() >= kFewestLociToSettle;
    WriteFiles(live);  // before the line, so that whoever reads that finds them up to date
    if (display_) display_->Update();
    if (live && !display_) PrintUpdate();
    updated_at_ = Now();
    cost_ = updated_at_ - start;
  }

  // A disk that is full for a while should not end the watch.
  void WriteFiles(bool live) {
    if (!had_tree_ && (live || !SucceedsWithoutTree())) return;
    if (!live && OutputsTakeStandardOutput(a_) && written_ == shown_revision_) return;
    try {
      WriteOutputs(a_, *result_, history_, live);
      written_ = shown_revision_;
      write_fault_.clear();
    } catch (const Failure& failure) {
      if (!live) throw;
      if (std::exchange(write_fault_, failure.what()) != failure.what()) Warn(failure.what());
    }
  }

  void PrintUpdate() {
    if (result_->has_refusal() && result_->loci() > 0) {
      const std::string reason = result_->refusal().what();
      if (std::exchange(told_reason_, reason) != reason) Note("no tree for now: " + reason);
    }
    if (OutputsTakeStandardOutput(a_) || !(a_.json_lines ? had_tree_ : result_->has_tree())) return;
    std::string line = a_.json_lines ? ResultJson(*result_, JsonLayout::kOneLine)
                                     : result_->estimate().Newick() + "\n";
    line.pop_back();
    if (line != printed_ || result_->loci() != printed_loci_) PrintLine(line);
    printed_ = std::move(line);
    printed_loci_ = result_->loci();
  }

  int Finish(bool drew) {
    const bool saves = !a_.save.empty() && (tally_.loci() > 0 || !Exists(a_.save));
    if (saves) saver_.Save(tally_.engine());
    // A state in mid-rebuild is no answer, so then the last tree shown stands.
    if (tally_.rebuilding() && result_) shown_revision_ = tally_.revision();
    if (!stable_ && (tally_.rebuilding() || tally_.busy() || cut_short_)) {
      Warn("stopped before the whole folder was read: the tree is not yet the folder's");
    }
    Update(/*live=*/false);
    if (drew) TellReading(result_->reading);
    TellResult(a_, *result_);
    if (saves) Note("saved " + Loci(tally_.loci()) + " in " + a_.save);
    if (stable_) Note("the tree has settled after " + Loci(result_->loci()));
    if (result_->has_tree() && !stable_ && !result_->settled()) {
      const std::string open = OpenBranches(*result_, 10);
      if (!open.empty()) Note("still open: " + open);
    }
    PrintUpdate();
    return result_->has_tree() || SucceedsWithoutTree() ? kExitDone : kExitFailed;
  }

  bool SucceedsWithoutTree() const { return !a_.save.empty() && result_->too_little_data(); }

  const Arguments& a_;
  api::Options options_;
  Tally tally_;
  Saver saver_;
  report::SupportHistory history_;
  std::optional<Result> result_;
  std::optional<Display> display_;

  int64_t shown_revision_ = -1, written_ = -1, history_rebuilds_ = 0, saved_rebuilds_ = 0;
  double updated_at_ = Now(), cost_ = 0, signalled_at_ = HUGE_VAL;
  bool had_tree_ = false, stable_ = false, cut_short_ = false;
  std::string printed_, told_reason_, write_fault_;
  int64_t printed_loci_ = 0;
};

}  // namespace

int Watch(const Arguments& arguments) {
  CheckOutputs(arguments);
  CatchStopSignals();
  return Watcher(arguments).Run();
}

}  // namespace farris::cli
