// The loci of a reader's input that are to be counted: all but the bad and, on resuming, the old.
#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/record.h"
#include "lib/engine/engine.h"
#include "lib/engine/reading/resume.h"
#include "lib/io/locus_stream.h"

namespace farris {

struct Selected {
  Locus locus;
  Place place;
  uint64_t file = kNoFile;
  std::optional<LocusSummary> summary;  // kept while the engine is busy
};

// Not thread-safe, but for the streams that it owns.
class Selection {
 public:
  Selection(const Engine& engine, const std::vector<std::string>& paths, Settings settings);

  LocusStream* stream() const { return again_ ? again_.get() : first_.get(); }
  LocusStream& first_stream() const { return *first_; }
  uint64_t files_done() const { return files_done_; }
  uint64_t files_total() const { return files_total_; }  // 0 if one is standard input

  // For each item of stream(), in order. Moves a locus that is wanted to `into`, and returns a
  // fault that is not to be skipped. If it throws, nothing has changed.
  absl::Status Consider(StreamItem& item, std::list<Selected>& into);
  // At the end of stream(). Returns whether another follows; `names` is the rule to read it by.
  bool Advance(const NameRule& names);

  Record Describe(const ReadReport& report, uint64_t added) const;

 private:
  bool IsWanted(const StreamItem& item, uint64_t file);

  ReadOptions options_;
  const bool skip_bad_;
  const int threads_;
  std::optional<Resume> resume_;
  std::vector<std::string> paths_;  // by input, when resuming
  std::unique_ptr<LocusStream> first_;

  // The second reading of the files that Resume deferred and then found new.
  std::unique_ptr<LocusStream> again_;
  Resume::Verdict verdict_;
  std::vector<std::vector<bool>> wanted_again_;  // by input, then locus
  std::vector<size_t> met_again_;

  uint64_t files_done_ = 0;
  uint64_t files_total_ = 0;
  uint64_t already_counted_ = 0;
  uint64_t skipped_ = 0;
  std::vector<std::string> skipped_messages_;
};

}  // namespace farris
