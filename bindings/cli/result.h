// All that a run has to show: the tree, if there is one, and what the reading found.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "bindings/cpp/farris.hpp"

namespace farris::cli {

// What only the reading knows. Sets, so that nothing shown depends on the order of the input.
struct Reading {
  int64_t skipped = 0;
  std::set<std::string> skipped_messages, warnings, notes;

  // Takes in a reader's description.
  void Add(const api::Record& reader);
};

// Those of `names` that are not among the record's "taxon_names".
std::vector<std::string> Lacking(const api::Record& record, const std::vector<std::string>& names);

// Advice, if a record's loci are one alignment long enough to be a concatenation. Else empty.
std::string LoneAlignmentAdvice(const api::Record& record);

struct Warning {
  std::string kind, text;
};

class Result {
 public:
  explicit Result(const api::Engine& engine) : state_(engine.Describe()) {}
  // With the tree, or the reason that these loci give none. Other faults are thrown.
  Result(const api::Engine& engine, const api::Options& options);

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
  std::vector<Warning> Warnings() const;

  Reading reading;

 private:
  api::Record state_;
  std::optional<api::Estimate> estimate_;
  std::optional<api::Record> details_;
  std::optional<api::Error> refusal_;
};

}  // namespace farris::cli
