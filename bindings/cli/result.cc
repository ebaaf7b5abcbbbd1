#include "bindings/cli/result.h"

namespace farris::cli {

void Reading::Add(const api::Record& reader) {
  skipped += reader.Integer("skipped");
  for (const char* text : reader.Texts("skipped_messages")) skipped_messages.insert(text);
  for (const char* text : reader.Texts("warnings")) warnings.insert(text);
  for (const char* text : reader.Texts("notes")) notes.insert(text);
}

std::vector<std::string> Lacking(const api::Record& record, const std::vector<std::string>& names) {
  std::vector<std::string> lacking = names;
  for (const char* present : record.Texts("taxon_names")) std::erase(lacking, present);
  return lacking;
}

std::string LoneAlignmentAdvice(const api::Record& record) {
  constexpr int64_t kLongAlignment = 5000;
  if (record.Integer("loci") != 1 || record.Integer("sites") < kLongAlignment) return "";
  return "there is only one alignment, of " + std::to_string(record.Integer("sites")) +
         " sites, and a species tree needs many loci. If it is a concatenation, give its loci "
         "with --partitions FILE, or cut it with --window SITES";
}

Result::Result(const api::Engine& engine, const api::Options& options) : Result(engine) {
  if (const std::string advice = LoneAlignmentAdvice(state_); !advice.empty()) {
    refusal_.emplace(FARRIS_TOO_LITTLE_DATA, advice);
    return;
  }
  try {
    estimate_ = engine.TakeEstimate(options);
    details_ = estimate_->Describe();
  } catch (const api::Error& error) {
    if (error.status() != FARRIS_TOO_LITTLE_DATA && error.status() != FARRIS_BAD_INPUT) throw;
    refusal_ = error;
  }
}

std::vector<Warning> Result::Warnings() const {
  std::vector<Warning> all;
  all.reserve(reading.warnings.size());
  for (const std::string& text : reading.warnings) all.push_back({"input", text});
  if (!has_tree()) {
    for (const char* text : state_.Texts("warnings")) all.push_back({"state", text});
    if (has_refusal()) all.push_back({"no_tree", std::string("no tree: ") + refusal().what()});
    return all;
  }
  const auto kinds = details().Texts("warning_kinds");
  const auto texts = details().Texts("warnings");
  for (size_t i = 0; i < texts.size(); ++i) all.push_back({kinds[i], texts[i]});
  return all;
}

}  // namespace farris::cli
