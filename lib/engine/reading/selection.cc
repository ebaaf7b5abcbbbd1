#include "lib/engine/reading/selection.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "lib/base/text.h"
#include "lib/engine/lone_alignment.h"

namespace farris {
namespace {

constexpr size_t kMaxSkippedMessages = 10'000;
constexpr size_t kFilesNamed = 5;

// "a", or "7 files (a, b, c, d, e, ...)".
std::string SomeFiles(const std::vector<uint64_t>& inputs, const std::vector<std::string>& paths) {
  if (inputs.size() == 1) return paths[inputs[0]];
  std::string text = absl::StrCat(inputs.size(), " files (");
  for (size_t i = 0; i < std::min(inputs.size(), kFilesNamed); ++i) {
    absl::StrAppend(&text, i ? ", " : "", paths[inputs[i]]);
  }
  return text + (inputs.size() > kFilesNamed ? ", ...)" : ")");
}

}  // namespace

Selection::Selection(const Engine& engine, const std::vector<std::string>& paths, Settings settings)
    : options_(std::move(settings.state_options.read)),
      skip_bad_(settings.reading.skip_bad),
      threads_(settings.reading.threads) {
  Reading& reading = settings.reading;
  options_.partitions = std::move(reading.partitions);
  options_.shard = reading.shard;
  options_.shards = reading.shards;
  Inputs inputs = ListInputs(paths, reading.path_lists, reading.as_folder);
  const auto is_pipe = [](const Input& input) { return input.path == "-"; };
  if (std::none_of(inputs.files.begin(), inputs.files.end(), is_pipe)) {
    files_total_ = inputs.files.size();
  }
  if (reading.resume) {
    resume_.emplace(*engine.ledger());
    for (const Input& input : inputs.files) paths_.push_back(input.path);
  }
  first_ = std::make_unique<LocusStream>(std::move(inputs), options_, threads_);
}

absl::Status Selection::Consider(StreamItem& item, std::list<Selected>& into) {
  if (!again_) files_done_ = item.input;
  if (!item.status.ok()) {
    if (item.fatal || absl::IsResourceExhausted(item.status)) return item.status;
    if (again_) return absl::OkStatus();  // the first reading met it too
    if (!skip_bad_) return item.status;
    if (skipped_ < kMaxSkippedMessages) skipped_messages_.emplace_back(item.status.message());
    ++skipped_;
    return absl::OkStatus();
  }
  std::list<Selected> one(1);
  one.front().file = item.from_pipe ? kNoFile : FileKey(item.place.file);
  if (IsWanted(item, one.front().file)) {
    one.front().locus = std::move(item.locus);
    one.front().place = std::move(item.place);
    into.splice(into.end(), one);
  }
  return absl::OkStatus();
}

bool Selection::IsWanted(const StreamItem& item, uint64_t file) {
  if (again_) {
    const std::vector<bool>& wanted = wanted_again_[item.input];
    const size_t locus = met_again_[item.input]++;
    return locus >= wanted.size() || wanted[locus];
  }
  if (!resume_) return true;
  const Resume::Fate fate = resume_->Meet(item.locus, file, item.input);
  already_counted_ += fate == Resume::Fate::kCounted;
  return fate == Resume::Fate::kNew;
}

bool Selection::Advance(const NameRule& names) {
  files_done_ = std::max(files_done_, files_total_);
  if (!resume_ || again_) return false;
  verdict_ = resume_->Decide();
  if (verdict_.again.empty()) return false;
  Inputs inputs;
  wanted_again_.clear();
  for (auto& [input, wanted] : verdict_.again) {
    inputs.files.push_back({.path = paths_[input], .fault = {}});
    wanted_again_.push_back(std::move(wanted));
  }
  met_again_.resize(wanted_again_.size());
  options_.names = names.is_auto() ? *NameRule::Parse("whole") : names;
  again_ = std::make_unique<LocusStream>(std::move(inputs), options_, threads_);
  return true;
}

Record Selection::Describe(const ReadReport& report, uint64_t added) const {
  std::vector<std::string> names, changed, notes = report.notes, warnings = report.warnings;
  std::vector<int64_t> taxon_loci, taxon_sites;
  for (const ReadReport::Taxon& taxon : report.taxa) {
    names.push_back(taxon.name);
    taxon_loci.push_back(taxon.loci);
    taxon_sites.push_back(taxon.sites);
  }
  for (const uint64_t input : verdict_.changed) changed.push_back(paths_[input]);
  if (!changed.empty()) {
    warnings.push_back(absl::StrCat(
        SomeFiles(verdict_.changed, paths_),
        " changed since being counted. The tree still rests on the old content, and the new is "
        "not counted; to use it, start again without resuming."));
  } else if (already_counted_ && verdict_.missing) {
    notes.push_back(absl::StrCat("This input lacks ", CountOfLoci(verdict_.missing),
                                 " counted earlier, on which the tree still rests."));
  }
  if (!verdict_.reused.empty()) {
    warnings.push_back(absl::StrCat(
        "Other sequences were counted earlier under the same name as ",
        SomeFiles(verdict_.reused, paths_),
        ". The loci here are counted as new; if they replace the old, start again without "
        "resuming."));
  }

  Record record;
  record.Integer("loci", report.loci);
  record.Integer("taxa", report.taxa.size());
  record.Integer("sites", report.sites);
  record.Integer("added", added);
  record.Integer("files", report.files);
  record.Integer("files_total", report.files_total);
  record.Integer("skipped", skipped_);
  record.Texts("skipped_messages", skipped_messages_);
  record.Integer("ignored", report.ignored);
  record.Integer("filtered", report.filtered);
  record.Integer("already_counted", already_counted_);
  record.Integer("missing_loci", verdict_.missing);
  record.Texts("changed_files", std::move(changed));
  record.Texts("taxon_names", std::move(names));
  record.Integers("taxon_loci", std::move(taxon_loci));
  record.Integers("taxon_sites", std::move(taxon_sites));
  record.Texts("notes", std::move(notes));
  record.Texts("warnings", std::move(warnings));
  AddLoneAlignmentAdvice(report.loci, report.sites, record);
  return record;
}

}  // namespace farris
