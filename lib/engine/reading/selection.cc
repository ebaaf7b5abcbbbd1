#include "lib/engine/reading/selection.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/engine/lone_alignment.h"
#include "lib/io/rows.h"
#include "lib/io/survey.h"

namespace farris {
namespace {

constexpr size_t kMaxSkippedMessages = 10'000;
constexpr size_t kFilesNamed = 5;

// "a", or "7 files (a, b, c, d, e and 2 more)".
std::string SomeFiles(const std::vector<std::string>& paths) {
  const std::string names = Printable(Listed(paths, kFilesNamed));
  return paths.size() == 1 ? names : Join(Number(paths.size()), " files (", names, ")");
}

absl::Status CutOtherwise(CountedSites::Clash clash) {
  using Clash = CountedSites::Clash;
  const std::string partitions = OptionMention("partitions");
  const std::string counted = clash == Clash::kWasWhole ? "as one locus"
                              : clash == Clash::kWasCut ? "cut into loci"
                                                        : "cut into loci in another way";
  const std::string remedy = clash == Clash::kWasWhole
                                 ? Join("Leave out ", partitions)
                                 : Join("Give the same ", partitions, " as before");
  return Conflict(Join("the state has already counted this alignment, ", counted,
                       ", and adding it now would count its sites twice. ", remedy,
                       ", or start again without resuming"));
}

}  // namespace

Selection::Resumed::Resumed(const Contents& contents)
    : ledger(contents.ledger),
      sites(*contents.cuts, *ledger),
      loci(*ledger),
      files(loci, contents.bookmark, !contents.has_first_release_loci),
      pipes(loci, contents.bookmark, !contents.has_first_release_loci) {}

Selection::Selection(const Engine& engine, const std::vector<std::string>& paths, Settings settings)
    : options_(std::move(settings.state_options.read)),
      outgroup_(std::move(settings.estimate.outgroup)),
      skip_bad_(settings.reading.skip_bad),
      threads_(settings.reading.threads),
      kind_(engine.kind()) {
  Reading& reading = settings.reading;
  options_.partitions = std::move(reading.partitions);
  options_.shard = reading.shard;
  options_.shards = reading.shards;
  Inputs inputs = SurveyInputs(ListInputs(paths, reading.path_lists, reading.as_folder), options_);
  const auto is_pipe = [](const Input& input) { return input.path == "-"; };
  if (std::none_of(inputs.files.begin(), inputs.files.end(), is_pipe)) {
    files_total_ = inputs.files.size();
  }
  if (kind_ == DataKind::kSnps) {
    options_.snp_matrices = SnpMatrices::kAll;
  } else if (!kind_ && inputs.files.size() == 1 && !reading.as_folder) {
    options_.snp_matrices = SnpMatrices::kIfPlain;
  }
  if (reading.resume) resumed_.emplace(engine.Snapshot());
  first_ = std::make_unique<LocusStream>(std::move(inputs), options_, threads_);
}

absl::Status Selection::Consider(StreamItem& item, std::list<Selected>& wanted) {
  if (!again_) files_done_ = item.input;
  if (!item.status.ok()) return item.fatal ? item.status : Skip(item.status);
  if (refused_input_ == item.input) return absl::OkStatus();
  if (kind_ && item.locus.kind() != *kind_) {
    absl::Status refusal = Skip(At({item.place.file}, MixedKinds(*kind_, item.locus.kind())));
    refused_input_ = item.input;
    return refusal;
  }
  kind_ = item.locus.kind();
  if (keyed_input_ != item.input) {
    file_key_ = item.from_pipe ? kNoFile : FileKey(item.place.file);
    keyed_input_ = item.input;
  }
  const bool resuming = resumed_ && !again_;
  if (resuming) {
    const auto clash = resumed_->sites.With(item.locus, item.piece ? &*item.piece : nullptr);
    // One run can count an alignment in two forms. To meet them again adds nothing.
    if (clash != CountedSites::Clash::kNone && !resumed_->ledger->HoldsLocus(item.locus.hash())) {
      absl::Status refusal = At({item.place.file}, CutOtherwise(clash));
      refused_input_ = item.input;
      return refusal;
    }
  }
  std::list<Selected> next(1);
  Selected& selected = next.front();
  selected.file = file_key_;
  if (again_ && !IsWantedAgain(item, selected)) return absl::OkStatus();
  if (resuming && !item.from_pipe) {
    resumed_->pipes.Close(wanted);
    if (!resumed_->files.IsNew(item, file_key_)) return absl::OkStatus();
  }
  selected.locus = std::move(item.locus);
  selected.place = std::move(item.place);
  selected.piece = std::move(item.piece);
  if (resuming && item.from_pipe) {
    resumed_->pipes.Consider(next, item.input, wanted);
  } else {
    wanted.splice(wanted.end(), next);
  }
  return absl::OkStatus();
}

absl::Status Selection::Skip(const absl::Status& fault) {
  if (absl::IsResourceExhausted(fault)) return fault;
  if (again_) return absl::OkStatus();  // the first reading met it too
  if (!skip_bad_) return fault;
  if (skipped_ < kMaxSkippedMessages) skipped_faults_.push_back(fault);
  ++skipped_;
  return absl::OkStatus();
}

bool Selection::IsWantedAgain(const StreamItem& item, Selected& selected) {
  const ResumedFiles::Again& again = resumed_->verdict.again[item.input];
  Bookmark& position = positions_again_[item.input];
  position.file = selected.file;
  position.Pass(item.locus);
  if (again.bookmarked) selected.bookmark = position;
  // What lies past the last locus that was put off was added on the first reading.
  return position.loci <= again.wanted.size() && again.wanted[position.loci - 1];
}

bool Selection::Advance(const NameRule& names, std::list<Selected>& wanted) {
  files_done_ = std::max(files_done_, files_total_);
  if (!resumed_ || again_) return false;
  resumed_->pipes.Close(wanted);
  resumed_->verdict = resumed_->files.Decide();
  decided_ = true;
  if (resumed_->verdict.again.empty()) return false;
  Inputs inputs;
  for (const ResumedFiles::Again& again : resumed_->verdict.again) {
    inputs.files.push_back(first_->inputs().files[again.input]);
  }
  positions_again_.resize(inputs.files.size());
  keyed_input_.reset();
  refused_input_.reset();
  options_.names = names.is_auto() ? *NameRule::Parse("whole") : names;
  options_.shard = 0;
  options_.shards = 1;
  again_ = std::make_unique<LocusStream>(std::move(inputs), options_, threads_);
  return true;
}

bool Selection::uses_bookmark() const {
  if (!resumed_) return false;
  const auto& again = resumed_->verdict.again;
  return resumed_->pipes.uses_bookmark() || resumed_->files.met_bookmark() ||
         std::any_of(again.begin(), again.end(), [](const auto& file) { return file.bookmarked; });
}

uint64_t Selection::AlreadyCounted() const {
  if (!resumed_) return 0;
  return resumed_->files.ticked_off() - resumed_->verdict.equal_by_chance +
         resumed_->pipes.ticked_off() - resumed_->pipes.equal_by_chance();
}

uint64_t Selection::MissingLoci() const {
  return decided_ ? resumed_->ledger->size() - AlreadyCounted() : 0;
}

std::vector<std::string> Selection::Paths(const std::vector<uint64_t>& inputs) const {
  std::vector<std::string> paths;
  paths.reserve(inputs.size());
  for (const uint64_t input : inputs) paths.push_back(first_->inputs().files[input].path);
  return paths;
}

void Selection::AddResumeDiagnostics(Diagnostics& diagnostics) const {
  const std::vector<std::string> changed = Paths(resumed_->verdict.changed);
  const std::vector<std::string> reused = Paths(resumed_->verdict.reused);
  if (!changed.empty()) {
    diagnostics.push_back(Warning(
        "changed_files",
        Join(SomeFiles(changed),
             " changed since being counted. The tree still rests on the old content, and the new "
             "content was not added."),
        "To use the new content, start again without resuming.", {changed[0]}));
  } else if (AlreadyCounted() > 0 && MissingLoci() > 0) {
    diagnostics.push_back(
        Note("missing_loci", Join("The state holds ", CountOfLoci(MissingLoci()),
                                  " that this input lacks. The tree rests on them too.")));
  }
  if (!reused.empty()) {
    diagnostics.push_back(Warning(
        "reused_file_names",
        Join("The state has other sequences under the same file name as ", SomeFiles(reused),
             ". The loci read now were counted as new ones."),
        "If they are meant to replace the old ones, start again without resuming.", {reused[0]}));
  }
}

// An individual stands for its species, as it does in an estimate. `taxa` are sorted.
std::vector<std::string> Selection::AbsentOutgroup(const ReadReport& report,
                                                   const std::vector<std::string>& taxa) const {
  std::vector<std::string> absent = outgroup_;
  std::erase_if(absent, [&](const std::string& name) {
    return std::binary_search(taxa.begin(), taxa.end(), name) ||
           std::binary_search(taxa.begin(), taxa.end(),
                              TaxonOfHeader(name, report.names, options_.map));
  });
  return absent;
}

Record Selection::Describe(const ReadReport& report, uint64_t added,
                           const Diagnostics& more) const {
  std::vector<std::string> names, skipped_messages;
  std::vector<int64_t> taxon_loci, taxon_sites;
  for (const ReadReport::Taxon& taxon : report.taxa) {
    names.push_back(taxon.name);
    taxon_loci.push_back(taxon.loci);
    taxon_sites.push_back(taxon.sites);
  }
  Diagnostics diagnostics = report.diagnostics;
  diagnostics.insert(diagnostics.end(), more.begin(), more.end());
  if (resumed_) AddResumeDiagnostics(diagnostics);
  for (const absl::Status& fault : skipped_faults_) {
    skipped_messages.emplace_back(fault.message());
    diagnostics.push_back(SkippedInput(fault));
  }

  Record record;
  record.Integer("loci", report.loci);
  record.Integer("taxa", report.taxa.size());
  record.Integer("sites", report.sites);
  record.Integer("added", added);
  record.Integer("files", report.files);
  record.Integer("files_total", report.files_total);
  record.Integer("skipped", skipped_);
  record.Texts("skipped_messages", std::move(skipped_messages));
  record.Integer("ignored", report.ignored);
  record.Integer("filtered", report.filtered);
  record.Integer("already_counted", AlreadyCounted());
  record.Integer("missing_loci", MissingLoci());
  record.Texts("changed_files",
               resumed_ ? Paths(resumed_->verdict.changed) : std::vector<std::string>());
  record.Texts("absent_outgroup", AbsentOutgroup(report, names));
  record.Texts("taxon_names", std::move(names));
  record.Integers("taxon_loci", std::move(taxon_loci));
  record.Integers("taxon_sites", std::move(taxon_sites));
  AddDiagnostics(diagnostics, record);
  AddLoneAlignmentAdvice(report.loci, report.sites, record);
  return record;
}

}  // namespace farris
