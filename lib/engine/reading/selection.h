// The loci of a reader's input that are to be counted: all but the bad and, on resuming, the old.
#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/diagnostic.h"
#include "lib/base/record.h"
#include "lib/engine/engine.h"
#include "lib/engine/reading/resumed_files.h"
#include "lib/engine/reading/resumed_pipes.h"
#include "lib/engine/reading/selected.h"
#include "lib/io/locus_stream.h"

namespace farris {

// Not thread-safe, but for the streams that it owns.
class Selection {
 public:
  Selection(const Engine& engine, const std::vector<std::string>& paths, Settings settings);

  LocusStream* stream() const { return again_ ? again_.get() : first_.get(); }
  LocusStream& first_stream() const { return *first_; }
  uint64_t files_done() const { return files_done_; }
  uint64_t files_total() const { return files_total_; }  // 0 if one is standard input

  // For each item of stream(), in order. Appends the loci to count to `wanted`, and returns a fault
  // that is not to be skipped. If it throws, nothing has changed.
  absl::Status Consider(StreamItem& item, std::list<Selected>& wanted);
  // At the end of stream(). Returns whether another follows; `names` is the rule to read it by.
  bool Advance(const NameRule& names, std::list<Selected>& wanted);
  // Whether the state's bookmark is in this input, and so has served when the input is counted.
  bool uses_bookmark() const;

  // `more` is what the caller has to add to the diagnostics.
  Record Describe(const ReadReport& report, uint64_t added, const Diagnostics& more) const;

 private:
  // What a resumed state had counted, and how the input compares with it so far.
  struct Resumed {
    explicit Resumed(const Contents& contents);

    const CopyOnWrite<Ledger> ledger;
    const CountedSites sites;
    CountedLoci loci;
    ResumedFiles files;
    ResumedPipes pipes;
    ResumedFiles::Verdict verdict;
  };

  absl::Status Skip(const absl::Status& fault);
  bool IsWantedAgain(const StreamItem& item, Selected& selected);
  uint64_t AlreadyCounted() const;
  uint64_t MissingLoci() const;
  std::vector<std::string> Paths(const std::vector<uint64_t>& inputs) const;
  void AddResumeDiagnostics(Diagnostics& diagnostics) const;
  std::vector<std::string> AbsentOutgroup(const ReadReport& report,
                                          const std::vector<std::string>& taxa) const;

  ReadOptions options_;
  const std::vector<std::string> outgroup_;
  const bool skip_bad_;
  const int threads_;
  std::optional<DataKind> kind_;  // of the loci so far, in the engine or here
  std::optional<Resumed> resumed_;
  std::unique_ptr<LocusStream> first_;
  std::optional<uint64_t> keyed_input_;  // the input whose name `file_key_` is
  uint64_t file_key_ = kNoFile;
  std::optional<uint64_t> refused_input_;  // whose other loci are passed over
  bool decided_ = false;

  // The second reading, of the files that were put off and then found new.
  std::unique_ptr<LocusStream> again_;
  std::vector<Bookmark> positions_again_;  // by input

  uint64_t files_done_ = 0;
  uint64_t files_total_ = 0;
  uint64_t skipped_ = 0;
  std::vector<absl::Status> skipped_faults_;  // the first of them
};

}  // namespace farris
