#include "bindings/cli/watch/folder_reader.h"

#include <algorithm>

#include "bindings/cli/clock.h"
#include "bindings/cli/commands/schedule.h"
#include "bindings/cli/commands/setup.h"
#include "bindings/cli/terminal/console.h"
#include "bindings/cli/terminal/text.h"

namespace farris::cli {
namespace {

constexpr size_t kFilesInBatch = 2048;
constexpr int64_t kLociBetweenPauses = 256;
// The library judges from the first loci of a reading which part of a header is the name. Until
// there are that many, a new name has all read again together, so that it judges as under `infer`.
constexpr int64_t kLociToJudgeNames = 64;
// Changes come in bursts, as when a sample is added to every locus. One rebuild serves a burst.
constexpr double kSecondsOfCalm = 0.15;
constexpr double kSecondsOfPatience = 0.5;

std::string BackupOf(const Arguments& a) { return a.save + ".before-rebuild"; }

std::vector<std::string> OwnPaths(const Arguments& a) {
  std::vector<std::string> paths = {a.save, a.resume, BackupOf(a)};
  for (const OutputFile& file : OutputFiles(a)) paths.push_back(file.path);
  std::erase(paths, "");
  return paths;
}

}  // namespace

FolderReader::FolderReader(const Arguments& arguments, api::Options& options)
    : a_(arguments),
      options_(options),
      engine_(OpenEngine(a_, options_)),
      folder_(a_, OwnPaths(a_)),
      loci_(engine_.Describe().Integer("loci")),
      resuming_(loci_ > 0),
      resumed_(!a_.resume.empty() && Exists(a_.resume)) {
  for (api::Options* each : {&options_, &alone_options_}) {
    each->Set("as_folder", "true");
    each->Set("skip_bad", "true");
    each->Set("resume", each == &options_ && resuming_ ? "true" : "false");
  }
  alone_options_.Set("threads", "1");
}

void FolderReader::Advance(const std::function<bool()>& pause) {
  folder_.Look();
  TakeChanges();
  if (loss_) {
    if (Now() - loss_->latest < kSecondsOfCalm && Now() - loss_->since < kSecondsOfPatience) return;
    const std::string more = Counted(loss_->files - 1, "other file", "other files");
    Note(folder_.PathOf(loss_->first.name) + (loss_->files > 1 ? " and " + more : "") +
         (loss_->files > 1       ? " changed or were deleted"
          : loss_->first.deleted ? " was deleted"
                                 : " changed") +
         ": rebuilding the tree from the whole folder.");
    ++rebuilds_;
    Restart();
  }

  std::vector<std::string> names = folder_.TakeReady(kFilesInBatch);
  TakeChanges();
  std::erase_if(names, [&](const std::string& name) {
    return faults_.contains(name) && faults_.at(name).stops_reader;
  });
  if (!names.empty()) {
    const bool automatic = !a_.settings.contains("names") || a_.settings.at("names") == "auto";
    const bool judging = automatic && !rebuilding() && loci_ > 0 && loci_ < kLociToJudgeNames;
    const int64_t taxa = engine_.Describe().Integer("taxa");
    ReadBatch(names, pause);
    if (judging && !loss_ && engine_.Describe().Integer("taxa") > taxa) Restart();
  }
  if (folder_.has_ready()) return;
  rereading_ = false;
  if (resuming_ && folder_.surveyed() && !loss_) CheckResumedState();
}

ReadingMessages FolderReader::reading() const {
  ReadingMessages all = reading_;
  for (const auto& [name, fault] : faults_) {
    all.skipped += fault.count;
    for (const api::Diagnostic& error : fault.errors) all.Add(error);
  }
  return all;
}

void FolderReader::TakeChanges() {
  for (const Folder::Change& change : folder_.TakeChanges()) {
    if (faults_.erase(change.name)) ++revision_;
    if (change.counted) Lose(change);
  }
}

void FolderReader::Lose(const Folder::Change& change) {
  if (!loss_) loss_ = {change, 0, Now(), 0};
  ++loss_->files;
  loss_->latest = Now();
}

void FolderReader::Restart() {
  // A resumed state has options that the command line need not repeat.
  engine_ = resumed_ ? engine_.EmptyCopy() : api::Engine(options_);
  options_.Set("resume", "false");
  folder_.ForgetReads();
  reading_ = {};
  loss_.reset();
  loci_ever_read_ -= loci_;
  loci_ = 0;
  resuming_ = false;
  rereading_ = true;
  ++revision_;
}

void FolderReader::ReadBatch(const std::vector<std::string>& names,
                             const std::function<bool()>& pause) {
  std::vector<std::string> paths;
  paths.reserve(names.size());
  for (const std::string& name : names) paths.push_back(folder_.PathOf(name));
  api::Reader reader(engine_, paths, options_);
  try {
    for (bool finished = false; !finished;) {
      const int64_t next = NextMultiple(loci_, a_.every ? a_.every : kLociBetweenPauses);
      const api::Reader::Fed fed = reader.Feed(std::min(next - loci_, kLociBetweenPauses));
      loci_ += static_cast<int64_t>(fed.added);
      loci_ever_read_ += static_cast<int64_t>(fed.added);
      if (fed.added > 0) ++revision_;
      finished = fed.finished;
      if (!finished && !pause()) return;
    }
  } catch (const api::Error& error) {
    if (error.status() != FARRIS_BAD_INPUT || !SetAsideCulprits(names)) throw;
    return Restart();
  }

  const api::Record read = reader.Describe();
  loci_found_ += read.Integer("added") + read.Integer("already_counted");
  const bool plain =
      read.Integer("skipped") + read.Integer("ignored") + read.Integer("filtered") == 0;
  for (const std::string& name : names) {
    if (!folder_.Unchanged(name)) {
      if (read.Integer("loci") > 0)
        Lose({name, false, true});  // it may have been read half-written
    } else if (plain) {
      folder_.MarkCounted(name);
      if (faults_.erase(name)) ++revision_;
    } else if (names.size() == 1) {
      Account(name, read);
    } else {
      Account(name, ReadAlone(name));
      if (!folder_.Unchanged(name)) Lose({name, false, true});
    }
  }
  // These would speak of the loci that one batch lacks, or of changes that a rebuild will take in.
  if (read.Integer("missing_loci") > 0) return;
  for (const api::Diagnostic& note : read.Diagnostics("note")) Remark(Level::kNote, note);
  for (const api::Diagnostic& warning : read.Diagnostics("warning"))
    Remark(Level::kWarning, warning);
}

// Each batch would make the same remark of its own files, so only the first of a kind is kept.
void FolderReader::Remark(Level level, const api::Diagnostic& remark) {
  const auto alike = [&](const auto& kept) { return kept.second.kind == remark.kind; };
  if (std::ranges::any_of(reading_.by_text, alike)) return;
  reading_.Add(remark);
  if (kinds_told_.insert(remark.kind).second) Tell(level, remark.FullText());
}

// Only a file that gave loci calls for a rebuild when it changes: a log does not.
void FolderReader::Account(const std::string& name, const api::Record& read) {
  if (read.Integer("loci") > 0) folder_.MarkCounted(name);
  if (read.Integer("skipped") > 0) {
    SetFault(name, {read.Integer("skipped"), read.Diagnostics("error"), false});
  } else if (faults_.erase(name)) {
    ++revision_;
  }
}

// Reads one file without counting it, to learn its part in a batch.
api::Record FolderReader::ReadAlone(const std::string& name) {
  const std::string path = folder_.PathOf(name);
  api::Reader reader(engine_, {&path, 1}, alone_options_);
  while (reader.Next()) {
  }
  return reader.Describe();
}

// Some faults, such as a name that the map lacks, end a reading even under skip_bad.
bool FolderReader::SetAsideCulprits(const std::vector<std::string>& names) {
  bool found = false;
  for (const std::string& name : names) {
    try {
      ReadAlone(name);
    } catch (const api::Error& error) {
      if (error.status() != FARRIS_BAD_INPUT) throw;
      const std::string place = error.file().empty() ? folder_.PathOf(name) + ": " : "";
      const std::string file = error.file().empty() ? folder_.PathOf(name) : error.file();
      SetFault(
          name,
          {1, {{"skipped_input", "error", place + error.what(), "", file, error.line()}}, true});
      found = true;
    }
  }
  return found;
}

void FolderReader::SetFault(const std::string& name, Fault fault) {
  if (faults_[name].errors != fault.errors) {
    for (const api::Diagnostic& error : fault.errors)
      Warn("skipped until it changes: " + error.text);
    ++revision_;
  }
  faults_[name] = std::move(fault);
}

void FolderReader::CheckResumedState() {
  resuming_ = false;
  options_.Set("resume", "false");
  ++revision_;
  if (loci_found_ == loci_) return;
  Note(a_.resume + " holds " + Loci(loci_ - loci_found_) +
       " of files that have since changed or been deleted, so farris is rebuilding it from the "
       "folder.");
  // Or the state was of another folder, and this is the only copy.
  if (!a_.save.empty() && RealPath(a_.save) == RealPath(a_.resume)) {
    engine_.Save(BackupOf(a_), api::Options());
    Note("The state with those loci is kept as " + BackupOf(a_) + ".");
  }
  ++rebuilds_;
  Restart();
}

}  // namespace farris::cli
