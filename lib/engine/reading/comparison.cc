#include "lib/engine/reading/comparison.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "lib/base/hash.h"
#include "lib/base/text.h"
#include "lib/locus/locus_bytes.h"

namespace farris {

Comparison::Comparison(const Engine::View& view, const Inputs& inputs, const Reading& reading)
    : ledger_(*view.ledger),
      inputs_(inputs),
      sync_(reading.sync),
      knows_pipes_(reading.resume),
      is_whole_input_(reading.shards == 1),
      index_(ledger_),
      matcher_(ledger_, index_, inputs,
               {sync_ != Sync::kNamed, knows_pipes_, view.has_first_release_loci}),
      excluded_(reading.excluded_loci),
      seen_(ledger_.entries().size()) {
  if (view.outdated)
    NeedStore(Join(OptionMention("exclude"), " and ", OptionMention("map"), " cannot be changed"));
}

void Comparison::Examples::Add(const std::string& path, const std::string& counted_as) {
  if (paths.empty()) first_counted_as = counted_as;
  if (paths.empty() || paths.back() != path) paths.push_back(path);
}

void Comparison::NeedStore(std::string_view what) {
  if (!ledger_.has_store() && !is_stuck()) stuck_on_ = what;
}

void Comparison::Want(Change change, std::list<Job>& wanted) const {
  if (is_stuck()) return;
  Job& job = wanted.emplace_back(Entry());
  job.change = std::move(change);
  job.counts = false;
}

void Comparison::Open(uint64_t input, FileMatcher::Match match, std::list<Job>& wanted) {
  const std::string path = NameInMessages(inputs_.files[input]);
  if (match.file && ledger_.files()[*match.file].token != match.source.token) {
    moved_.Add(path, ledger_.files()[*match.file].path);
    Want(MoveFile{*match.file, match.source}, wanted);
  }
  if (match.namesake) namesakes_.Add(path, ledger_.files()[*match.namesake].path);
  open_ = {input, std::move(match)};
}

void Comparison::Name(const Job& job, Arrival& locus) {
  locus.source = open_->match.source;
  if (locus.source.kind != Source::Kind::kMemory) locus.position = open_->position++;
  if (locus.position == 0) locus.marks = MarksOf(*job.given, true);
  locus.name = job.given->given_name();
  locus.keyed = !locus.name.empty();
  const std::string file = AsUtf8Name(OwnName(locus.source.path));
  locus.after_file =
      !file.empty() && locus.name.starts_with(file) &&
      (locus.name == file || locus.name[file.size()] == '#' || locus.name[file.size()] == ':');
  if (locus.after_file) {
    locus.name.erase(0, file.size());
  } else if (locus.keyed) {
    if (const uint32_t times = ++open_->names[HashText(locus.name)]; times > 1)
      absl::StrAppend(&locus.name, "#", times);
  }
  if (!job.part) return;
  locus.cut = Cuts(*job.part).Encode();
  open_->cut_alignments.insert(job.part->alignment->content);
}

std::optional<Ledger::Id> Comparison::FindByName(const Arrival& locus) const {
  if (!locus.keyed) return std::nullopt;
  std::optional<Ledger::Id> found;
  if (const auto file = open_->match.file)
    found = ledger_.Find(ledger_.files()[*file].token, locus.after_file, locus.name);
  if (!found && ledger_.FindFile(Source().token)) {  // a program may have added it under this name
    found = ledger_.Find(
        Source().token, false,
        Join(locus.after_file ? AsUtf8Name(OwnName(locus.source.path)) : "", locus.name));
  }
  return found && !seen_[*found] ? found : std::nullopt;
}

std::optional<Ledger::Id> Comparison::UnseenIn(uint32_t file, const Arrival& locus) {
  const std::span<const Ledger::Id> equal = index_.WithContent(locus.content, file);
  if (equal.empty()) return std::nullopt;
  uint32_t unused = 0;
  uint32_t& first = equal.size() > 1 ? next_equal_[index_.PlaceOf(equal)] : unused;
  while (first < equal.size() && seen_[equal[first]]) ++first;
  const auto found = std::find_if(equal.begin() + first, equal.end(), [&](Ledger::Id id) {
    return !seen_[id] && ledger_.entries()[id].CountsAs(locus);
  });
  return found == equal.end() ? std::nullopt : std::optional(*found);
}

std::optional<Ledger::Id> Comparison::FindByContent(const Arrival& locus) {
  if (locus.counted && ledger_.CopiesOf(locus) == 0 && !ledger_.has_old_loci()) return std::nullopt;
  for (const std::optional<uint32_t> file : {open_->match.file, open_->match.old_file}) {
    if (const auto id = file ? UnseenIn(*file, locus) : std::nullopt) return id;
  }
  if (!locus.distinctive || (locus.source.kind == Source::Kind::kStream && !knows_pipes_))
    return std::nullopt;
  for (const Ledger::Id id : index_.WithContent(locus.content)) {
    const Ledger::Entry& entry = ledger_.entries()[id];
    const Ledger::File& file = ledger_.files()[entry.file];
    const bool is_named_by_program = entry.keyed && file.kind == Source::Kind::kMemory;
    if (seen_[id] || is_named_by_program || !entry.CountsAs(locus) ||
        !matcher_.IsFree(entry.file, locus.source))
      continue;
    if (file.kind == Source::Kind::kFile)
      moved_.Add(NameInMessages(inputs_.files[open_->input]), file.path);
    return id;
  }
  return std::nullopt;
}

bool Comparison::IsAsRecorded(const Arrival& locus, Ledger::Id id) const {
  const Ledger::Entry& entry = ledger_.entries()[id];
  const Ledger::File& file = ledger_.files()[entry.file];
  // A pipe has no lasting name to give it.
  if (entry.file != open_->match.file) return locus.source.kind == Source::Kind::kStream;
  const bool has_place =
      locus.position >= std::min<size_t>(Ledger::kOpeningLoci, file.loci) ||
      (locus.position < file.opening.size() &&
       file.opening[locus.position] == static_cast<uint32_t>(locus.given_hash | 1));
  if (entry.from_sequences != locus.from_sequences ||
      (locus.from_sequences && locus.stored && ledger_.Stored(id) &&
       *locus.stored != *ledger_.Stored(id)))
    return false;
  return has_place && entry.by_rule && entry.after_file == locus.after_file &&
         ledger_.NameOf(id) == locus.name && ledger_.CutOf(id) == locus.cut &&
         (!ledger_.Stored(id) || HashOfPacked(*ledger_.Stored(id)) == locus.given_hash);
}

void Comparison::NoteChangedFile() {
  if (open_->match.source.kind != Source::Kind::kMemory && !std::exchange(open_->changed, true))
    changed_.Add(NameInMessages(inputs_.files[open_->input]));
}

bool Comparison::Take(std::list<Job>& jobs, bool all, std::list<Job>& wanted) {
  Job& job = jobs.front();
  const bool is_gathered = job.sequences && job.sequences->gathered;
  if (is_gathered && (!open_ || open_->input != job.input)) {
    Close(wanted);
    open_ = {job.input, {Source(), ledger_.FindFile(Source().token)}};
  } else if (!open_ || open_->input != job.input) {
    Close(wanted);
    std::optional<FileMatcher::Match> match = matcher_.Identify(jobs, all);
    if (!match) return false;
    if (!job.from_pipe && std::exchange(opened_paths_[HashText(match->source.path)], 1)) {
      given_twice_.Add(job.place.file);
      jobs.pop_front();
      return true;
    }
    has_pipe_ |= job.from_pipe;
    Open(job.input, *std::move(match), wanted);
  }
  auto& [locus, at, holds_store] = std::get<PutLocus>(*job.change);
  Name(job, locus);
  at = FindByName(locus);
  if (!at && !is_gathered) at = FindByContent(locus);
  if (excluded_.Has(locus, locus.name, locus.source.path) ||
      (is_gathered && job.sequences->set.rows.empty())) {
    left_out_ += locus.counted;
    if (at) Drop(*at, wanted);
    jobs.pop_front();
    return true;
  }
  const Ledger::Entry* held = at ? &ledger_.entries()[*at] : nullptr;
  if (held) {
    seen_[*at] = true;
    counted_seen_ += held->counted;
  }
  job.counts = !held || !held->CountsAs(locus);
  const bool is_old_file = open_->match.old_file && !job.from_pipe;
  const uint32_t old_file = open_->match.old_file.value_or(0);
  if (!job.counts) {
    known_ += locus.counted;
    if (IsAsRecorded(locus, *at)) job.change.reset();
  } else if (held ? held->counted
                  : is_old_file && std::ranges::any_of(ledger_.LociOf(old_file),
                                                       [&](Ledger::Id id) { return !seen_[id]; })) {
    ++(locus.counted ? replaced_ : removed_);
    job.replaces = true;
    NoteChangedFile();
    if (!held) changed_old_files_.insert(old_file);
    NeedStore(Join(Printable(job.place.file), " has changed, but its loci cannot be replaced"));
  } else if (is_old_file) {
    open_->match.old_file.reset();  // all of it has been met, so the rest is new
  }
  if (is_stuck()) job.change.reset();
  wanted.splice(wanted.end(), jobs, jobs.begin());
  return true;
}

void Comparison::Drop(Ledger::Id id, std::list<Job>& wanted) {
  const bool counted = ledger_.entries()[id].counted;
  if (counted) NeedStore("the loci that are to be dropped cannot be taken out");
  Want(RemoveLocus{id}, wanted);
  seen_[id] = true;
  removed_ += counted;
  counted_seen_ += counted;
}

// The loci that a file has lost go. Other parts of an alignment that it still has stay.
void Comparison::Close(std::list<Job>& wanted) {
  if (open_ && open_->match.file && open_->match.source.kind == Source::Kind::kFile &&
      !faulty_.contains(open_->input) && !has_lost_jobs_) {
    for (const Ledger::Id id : ledger_.LociOf(*open_->match.file)) {
      if (seen_[id] ||
          (!ledger_.CutOf(id).empty() &&
           open_->cut_alignments.contains(Cuts::Decode(ledger_.CutOf(id))->alignment())))
        continue;
      NoteChangedFile();
      Drop(id, wanted);
    }
  }
  open_.reset();
}

void Comparison::Finish(absl::FunctionRef<bool(size_t)> is_read, std::list<Job>& wanted) {
  Close(wanted);
  std::vector<bool> goes(ledger_.files().size(), sync_ == Sync::kAll);
  for (size_t input = 0; input < inputs_.files.size() && sync_ != Sync::kNone && !goes.empty();
       ++input) {
    const std::optional<uint32_t> file = matcher_.FileAtPathOf(input);
    if (!file) continue;
    const bool is_gone = HasGone(inputs_.files[input].path);
    // In a folder that is being followed, a bad file is likely to be mended soon.
    const bool may_be_mended = inputs_.as_in_folder && faulty_.contains(input);
    goes[*file] = is_read(input) && (is_gone || (sync_ == Sync::kAll && !may_be_mended));
  }
  for (const uint32_t file : changed_old_files_) goes[file] = true;
  for (uint32_t file = 0; file < goes.size() && !has_lost_jobs_; ++file) {
    if (!goes[file]) continue;
    for (const Ledger::Id id : ledger_.LociOf(file)) {
      if (!seen_[id]) Drop(id, wanted);
    }
  }
  if (!changed_old_files_.empty()) removed_ -= std::min(removed_, replaced_);
  missing_ = ledger_.counted() - counted_seen_;
  is_whole_input_ = is_whole_input_ && missing_ == 0;
  finished_ = true;
}

}  // namespace farris
