#include <algorithm>
#include <optional>

#include "bindings/cli/commands.h"
#include "bindings/cli/console.h"
#include "bindings/cli/failure.h"
#include "bindings/cli/outputs.h"
#include "bindings/cli/progress.h"
#include "bindings/cli/saver.h"
#include "bindings/cli/schedule.h"
#include "bindings/cli/setup.h"
#include "bindings/cli/signals.h"
#include "bindings/cli/text.h"

namespace farris::cli {
namespace {

constexpr double kSecondsBetweenSaves = 10;
// A misspelt outgroup can be refused only at the end. A long run hears of it after this many loci.
constexpr int64_t kLociToMeetOutgroup = 2000;
constexpr int64_t kNever = INT64_MAX;

class Inference {
 public:
  explicit Inference(const Arguments& arguments)
      : a_(arguments),
        options_(MakeOptions(a_)),
        progress_(options_),
        engine_(OpenEngine(a_, options_)),
        reader_(engine_, a_.inputs, options_),
        saver_(a_, kSecondsBetweenSaves),
        loci_(engine_.Describe().Integer("loci")) {}

  int Run() {
    ReadAndSave();
    Reading reading;
    reading.Add(reader_.Describe());
    TellReading(reading);
    if (!a_.resume.empty()) TellResumed();
    Result& result = a_.no_tree ? latest_.emplace(engine_) : Current();
    result.reading = std::move(reading);
    // A shard has done its job when it is saved, so that a job array goes on to the merge.
    if (result.has_refusal() && (a_.save.empty() || !result.too_little_data())) Refuse(result);

    TellResult(a_, result);
    if (!a_.save.empty()) Note("saved " + Loci(loci_) + " in " + a_.save);
    if (a_.until_stable && result.has_tree()) TellStability(result);
    if (result.has_tree() && !a_.report.empty()) history_.Add(result.estimate());
    WriteOutputs(a_, result, history_);
    if (result.has_tree() && (a_.every || a_.output.empty())) PrintOnce(result);
    return kExitDone;
  }

 private:
  void ReadAndSave() {
    if (a_.save.empty()) return Read();
    CatchStopSignals();
    try {
      const BackgroundSaving background(saver_, engine_);
      Read();
    } catch (...) {
      saver_.SaveWhatWasRead(engine_);
      ReleaseStopSignals();
      throw;
    }
    saver_.Save(engine_);
    ReleaseStopSignals();
  }

  void Read() {
    // A resumed state that had settled would otherwise read on to the next look.
    if (a_.until_stable && loci_ == NextStabilityLook(loci_ - 1) && Current().settled()) return;
    while (true) {
      const int64_t print = a_.every ? NextMultiple(loci_, a_.every) : kNever;
      const int64_t test = a_.until_stable ? NextStabilityLook(loci_) : kNever;
      const int64_t record = a_.report.empty() ? kNever : NextHistoryLook(loci_);
      const bool awaits_outgroup = !a_.outgroup.empty() && loci_ < kLociToMeetOutgroup;
      const int64_t meet = awaits_outgroup ? kLociToMeetOutgroup : kNever;
      const auto stretch = static_cast<int64_t>(progress_.Reading(loci_));
      const int64_t show = stretch ? loci_ + stretch : kNever;
      const int64_t next = std::min({print, test, record, meet, show});

      latest_.reset();  // a live estimate would make the engine copy its state
      const api::Reader::Fed fed = reader_.Feed(next == kNever ? 0 : next - loci_);
      loci_ += static_cast<int64_t>(fed.added);
      if (fed.finished) return;
      if (StopSignal()) throw Signalled{StopSignal()};

      if (loci_ == meet) WarnOfUnseenOutgroup();
      if (loci_ == print && Current().has_tree()) PrintOnce(Current());
      if (loci_ == print && Current().has_refusal() && !Current().too_little_data()) TellWaiting();
      if (loci_ == test && Current().settled()) return;
      if (loci_ == record && Current().has_tree()) history_.Add(Current().estimate());
    }
  }

  Result& Current() {
    if (!latest_ || latest_->loci() != loci_) {
      latest_.reset();
      progress_.Estimating();
      latest_.emplace(engine_, options_);
    }
    return *latest_;
  }

  void PrintOnce(const Result& result) {
    if (printed_at_ == loci_ || OutputsTakeStandardOutput(a_)) return;
    PrintLine(result.estimate().Newick());
    printed_at_ = loci_;
  }

  void TellWaiting() {
    if (!told_waiting_) Note(std::string("no tree yet: ") + Current().refusal().what());
    told_waiting_ = true;
  }

  void WarnOfUnseenOutgroup() {
    for (const std::string& name : Lacking(engine_.Describe(), a_.outgroup)) {
      Warn("the outgroup '" + name + "' is in none of the first " + Loci(loci_) +
           "; there will be no tree unless it comes");
    }
  }

  void TellResumed() {
    const api::Record read = reader_.Describe();
    Note("added " + Loci(read.Integer("added")) + ", and passed over " +
         std::to_string(read.Integer("already_counted")) + " already counted");
  }

  void TellStability(const Result& result) {
    if (result.settled()) return Note("the tree has settled after " + Loci(loci_));
    constexpr size_t kMostNamed = 20;
    const std::string open = OpenBranches(result, kMostNamed);
    Warn("the input ended before the tree had settled; " +
         (open.empty() ? "there are too few loci to tell" : "still open: " + open));
  }

  [[noreturn]] void Refuse(const Result& result) {
    for (const std::string& warning : result.reading.warnings) Warn(warning);
    if (!a_.save.empty()) Note("saved " + Loci(loci_) + " in " + a_.save);
    if (!result.too_little_data()) throw result.refusal();
    std::vector<std::string> sources = a_.inputs;
    sources.insert(sources.end(), a_.path_lists.begin(), a_.path_lists.end());
    std::ranges::replace(sources, "-", "standard input");
    const int64_t filtered = reader_.Describe().Integer("filtered");
    throw Failure(Listed(sources, 3) + ": " + result.refusal().what() +
                  (filtered ? " (the filters left out " + Loci(filtered) + ")" : ""));
  }

  const Arguments& a_;
  api::Options options_;
  Progress progress_;
  api::Engine engine_;
  api::Reader reader_;
  Saver saver_;
  report::SupportHistory history_;
  std::optional<Result> latest_;
  int64_t loci_;
  int64_t printed_at_ = -1;
  bool told_waiting_ = false;
};

}  // namespace

int Infer(const Arguments& arguments) {
  CheckOutputs(arguments);
  return Inference(arguments).Run();
}

}  // namespace farris::cli
