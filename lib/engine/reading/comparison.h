// Compares the loci of a reading with those that the state has, and turns each into the change that
// it calls for.
#pragma once

#include <list>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "lib/engine/engine.h"
#include "lib/engine/ledger/locus_names.h"
#include "lib/engine/reading/file_matcher.h"
#include "lib/io/log/read_report.h"

namespace farris {

class Comparison {
 public:
  // The first two must outlive this.
  Comparison(const Engine::View& view, const Inputs& inputs, const Reading& reading);

  // Moves the first of `jobs`, which has a PutLocus, to `wanted`, after any other changes that come
  // before it. Returns false if it must see more of the jobs first, unless they are `all`.
  bool Take(std::list<Job>& jobs, bool all, std::list<Job>& wanted);
  // Some of that input's loci may not have been read, so none is dropped for being absent.
  void NoteFault(uint64_t input) { faulty_.insert(input); }
  void NoteLoss() { has_lost_jobs_ = true; }
  // At the end of the input. `is_read` says whether an input was this shard's.
  void Finish(absl::FunctionRef<bool(size_t)> is_read, std::list<Job>& wanted);

  // A change needs the store, which the state lacks. From then on the jobs have no changes.
  bool is_stuck() const { return !stuck_on_.empty(); }
  const std::string& stuck_on() const { return stuck_on_; }
  // After Finish: whether reading the input afresh gives all the loci that the state should have.
  bool InputHasAll() const { return missing_ == 0 && !has_pipe_ && !has_lost_jobs_; }
  void Describe(ReadReport& report) const;

 private:
  struct OpenFile {
    uint64_t input = 0;
    FileMatcher::Match match;
    uint64_t position = 0;
    FlatMap names = {};  // how often each has come
    std::set<uint64_t> cut_alignments = {};
    bool changed = false;
  };
  struct Examples {
    void Add(const std::string& path, const std::string& counted_as = "");
    std::vector<std::string> paths;
    std::string first_counted_as;
  };

  void Open(uint64_t input, FileMatcher::Match match, std::list<Job>& wanted);
  void Name(const Job& job, Arrival& locus);
  std::optional<Ledger::Id> FindByName(const Arrival& locus) const;
  std::optional<Ledger::Id> FindByContent(const Arrival& locus);
  std::optional<Ledger::Id> UnseenIn(uint32_t file, const Arrival& locus);
  bool IsAsRecorded(const Arrival& locus, Ledger::Id id) const;
  void NoteChangedFile();
  void Close(std::list<Job>& wanted);
  void Drop(Ledger::Id id, std::list<Job>& wanted);
  void Want(Change change, std::list<Job>& wanted) const;
  void NeedStore(std::string_view what);

  const Ledger& ledger_;
  const Inputs& inputs_;
  const Sync sync_;
  const bool knows_pipes_;
  bool is_whole_input_;
  LedgerIndex index_;
  FileMatcher matcher_;
  AskedNames excluded_;
  std::vector<bool> seen_;  // by locus of the ledger
  FlatMap next_equal_;      // by place in the index: how many of a run of equal loci were tried
  std::optional<OpenFile> open_;
  FlatMap opened_paths_;
  std::set<uint64_t> faulty_;
  std::set<uint32_t> changed_old_files_;
  std::string stuck_on_;
  bool has_pipe_ = false, has_lost_jobs_ = false, finished_ = false;
  uint64_t known_ = 0, replaced_ = 0, removed_ = 0, missing_ = 0, left_out_ = 0, counted_seen_ = 0;
  Examples changed_, moved_, namesakes_, given_twice_;
};

}  // namespace farris
