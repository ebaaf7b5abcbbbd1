// The changes that a reader's input calls for: its loci, less the bad ones and those that the state
// already has as they are.
#pragma once

#include <atomic>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/engine/engine.h"
#include "lib/engine/reading/alignment_folder.h"
#include "lib/engine/reading/comparison.h"
#include "lib/engine/reading/input_loci.h"
#include "lib/engine/reading/repeats.h"
#include "lib/io/alphabet_judge.h"

namespace farris {

class Selection {
 public:
  // `target` gets the new loci, and must outlive this: it is `engine`, or a second that will join
  // it.
  Selection(const Engine& engine, const Engine& target, const std::vector<std::string>& paths,
            const Settings& settings);

  // Takes a step through the input, and appends to `wanted` any jobs that have a locus or a change.
  // Returns a fault that is not to be skipped. If it throws, a locus may be lost, but then none is
  // dropped from the state for being absent.
  absl::Status Next(Clock::time_point deadline, bool helped, std::list<Job>& wanted);
  // Packs and summarises the locus as far as the target needs that, unless a helper has.
  void Complete(Job& job);
  // Refuses sites that the state has counted under another cut, and then passes over that file.
  absl::Status CheckCut(const Job& job);
  void Rest() { loci_.pipeline().Rest(); }
  void Close() { loci_.pipeline().Close(); }  // after the last job

  const Engine::View& view() const { return view_; }
  const Comparison& comparison() const { return comparison_; }
  bool ended() const { return ended_; }
  bool has_threads() const { return loci_.has_threads(); }
  const NameRule& names() const { return loci_.names(); }
  uint64_t files_done() const { return ended_ ? std::max(files_done_, files_total_) : files_done_; }
  uint64_t files_total() const { return files_total_; }  // 0 if one is standard input
  ReadReport Describe() const;

 private:
  absl::Status Step(Clock::time_point deadline, bool helped, std::list<Job>& wanted);
  void RefuseOtherKinds(Job& job);
  void Recognise(Job& job) const;
  void Complete(Job& job, Summariser& summariser) const;
  absl::Status Skip(const absl::Status& fault);

  const Engine& target_;
  const Engine::View view_;
  const Settings settings_;
  std::optional<DataKind> kind_;  // of the loci so far, in the engine or here
  AlphabetJudge alphabet_;
  InputLoci loci_;
  Comparison comparison_;
  std::optional<CountedSites> sites_;
  Repeats repeats_;
  std::optional<AlignmentFolder> alignments_;
  std::list<Job> held_;
  size_t held_bytes_ = 0;
  bool needs_more_ = false, input_ended_ = false, ended_ = false;
  std::optional<uint64_t> refused_input_, input_of_other_kind_;  // whose other loci are passed over

  uint64_t files_done_ = 0;
  uint64_t files_total_ = 0;
  uint64_t skipped_ = 0;
  std::vector<absl::Status> skipped_faults_;  // the first of them
};

}  // namespace farris
