// One attempt at a tree from the loci so far: the estimate, or the reason that there is none, with
// what the reading found.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bindings/cpp/farris.hpp"

namespace farris::cli {

// What only the reading knows.
struct ReadingMessages {
  void Add(const api::Diagnostic& diagnostic) {
    by_text.emplace(diagnostic.FullText(), diagnostic);
  }
  void AddAll(const api::Record& reader);
  std::vector<std::string> Texts(std::string_view severity) const;

  int64_t skipped = 0;
  // Sorted, so that nothing shown depends on the order of the input. An error is a skipped input.
  std::map<std::string, api::Diagnostic> by_text;
};

// Those of `names` that are not among the record's "taxon_names".
std::vector<std::string> Lacking(const api::Record& record, const std::vector<std::string>& names);

class TreeAttempt {
 public:
  // The engine must outlast the attempt.
  explicit TreeAttempt(const api::Engine& engine) : engine_(&engine), state_(engine.Describe()) {}
  // With the tree, or the reason that these loci give none. Other faults are thrown.
  TreeAttempt(const api::Engine& engine, const api::Options& options);

  bool has_tree() const { return estimate_.has_value(); }
  const api::Estimate& estimate() const { return *estimate_; }
  const api::Record& details() const { return *details_; }
  const api::Error& refusal() const { return *refusal_; }
  bool has_refusal() const { return refusal_.has_value(); }
  bool too_little_data() const { return refusal_ && refusal_->status() == FARRIS_TOO_LITTLE_DATA; }
  bool settled() const { return has_tree() && details().Integer("settled"); }

  const api::Record& state() const { return state_; }
  int64_t loci() const { return state_.Integer("loci"); }
  // Those of the reading, then those of the estimate, which include the state's.
  std::vector<std::string> Warnings() const;
  // In one of the library's formats. It first tells `run` what the reading found.
  std::string Render(const char* format, api::Run& run) const;

  ReadingMessages reading;

 private:
  const api::Engine* engine_;
  api::Record state_;
  std::optional<api::Estimate> estimate_;
  std::optional<api::Record> details_;
  std::optional<api::Error> refusal_;
};

}  // namespace farris::cli
