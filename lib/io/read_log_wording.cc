// The notes and warnings of a reader's report.
#include <algorithm>
#include <map>

#include "lib/base/text.h"
#include "lib/io/read_log.h"

namespace farris {
namespace {

std::vector<std::string> ExamplesOf(const Remarks::Cases& cases) {
  std::vector<std::string> examples;
  for (const std::string& example : cases.examples) {
    if (!example.empty()) examples.push_back(example);
  }
  return examples;
}

std::string SuchAs(const std::vector<std::string>& examples, uint64_t count) {
  if (examples.empty()) return "";
  return Join(" (", examples.size() < count ? "such as " : "",
              QuotedList(examples, examples.size()), ")");
}

std::string Sentence(const Remarks::Cases& cases) {
  const auto count = static_cast<int64_t>(cases.count);
  const std::string examples = SuchAs(ExamplesOf(cases), cases.count);
  const std::string first = Printable(cases.examples[0]);
  const std::string files =
      count > 1 ? Join(first, " and ", Counted(count - 1, "more alignment")) : first;
  switch (cases.kind) {
    case Remark::kParalog:
      return Join(
          "A taxon that is twice in a MAF block is taken for a paralog, and left out of that "
          "block: ",
          Counted(count, "case"), examples, ".");
    case Remark::kCharsetsUsed:
      return Join("Read ", Counted(count, "locus", "loci"), " from the charsets of ", first,
                  cases.examples[1].empty() ? "." : " and other files.");
    case Remark::kSpanningCharset:
      return Join(Counted(count, "charset spans or repeats others, so it is not a locus",
                          "charsets span or repeat others, so they are not loci"),
                  examples, ".");
    case Remark::kCodonPositions:
      return Join("Joined the codon positions of ", Counted(count, "gene"), examples, ".");
    case Remark::kOtherCharacters:
      return Join("Passed over a matrix that is not DNA in ", files, ".");
    case Remark::kCharsetsUnused:
      return Join(first, ". The alignment was read as one locus",
                  count > 1 ? Join(", and so for ", Counted(count - 1, "more file")) : "", ".");
    case Remark::kSitesLeftOut:
      return Join(Counted(count, "site"), " of ", first,
                  cases.examples[1].empty() ? "" : " and other files",
                  count == 1 ? " is in no locus, and was" : " are in no locus, and were",
                  " left out.");
    case Remark::kLegacyEncoding:
      return Join("Some names are not UTF-8, and were read as Windows-1252", examples,
                  ". If they look wrong, save the files as UTF-8.");
    case Remark::kDotsAsGaps:
      return Join("Dots in the FASTA rows of ", files,
                  " were read as gaps, not as copies of the first row.");
    default:
      return "";
  }
}

bool IsWarning(Remark kind) { return kind >= Remark::kCharsetsUnused; }

void AddLookAlikes(ReadReport& report) {
  constexpr int kMostShown = 5;
  std::map<std::string, std::vector<std::string>> spellings;
  for (const ReadReport::Taxon& taxon : report.taxa) {
    spellings[Folded(taxon.name)].push_back(taxon.name);
  }
  int count = 0;
  for (const auto& [key, names] : spellings) {
    if (names.size() < 2 || ++count > kMostShown) continue;
    report.warnings.push_back(
        Join("The names ", QuotedList(names, 4),
             " differ only by case, accents, a full stop, or space and underscore, and are kept as "
             "different taxa. If they are one, join them with --map."));
  }
  if (count > kMostShown) {
    report.warnings.push_back(
        Join("So do ", Counted(count - kMostShown, "more set"), " of names."));
  }
}

}  // namespace

void ReadLog::AddNotes(const NameRule& names, ReadReport& report) const {
  std::vector<std::string>& notes = report.notes;
  if (const uint64_t files = report.ignored - inputs_.folders; files > 0) {
    std::vector<std::string> examples = inputs_.ignored_names;
    if (const Remarks::Cases* companions = remarks_.Find(Remark::kCompanion)) {
      for (std::string& name : ExamplesOf(*companions)) examples.push_back(std::move(name));
    }
    notes.push_back(Join("Skipped ",
                         Counted(files, "file that is hidden or not an alignment",
                                 "files that are hidden or not alignments"),
                         SuchAs(examples, files), "."));
  }
  if (inputs_.folders > 0) {
    notes.push_back(Join("Skipped ", Counted(inputs_.folders, "subfolder"),
                         SuchAs(inputs_.skipped_folders, inputs_.folders),
                         ": a folder is read only if it is named."));
  }
  constexpr std::pair<Mark, std::string_view> kMarks[] = {
      {kReversedMark, "MAFFT's mark '_R_'"},
      {kLengthMark, "trimAl's lengths (as in ' 1701 bp')"},
      {kLocusMark, "phyluce's locus names (as in 'uce-12_Gallus |uce-12')"}};
  for (const auto& [mark, what] : kMarks) {
    if (remarks_.marks & mark)
      notes.push_back(Join("Took ", what, " off the names; --names verbatim keeps them whole."));
  }
  if (options_.names.is_auto() && names.Text() == "first-word") {
    notes.emplace_back(
        "Used the first word of each header as the name, since the rest seems to be a "
        "description; --names whole keeps all of it.");
  }
  for (const Remarks::Cases& cases : remarks_.cases) {
    if (cases.kind != Remark::kCompanion)
      (IsWarning(cases.kind) ? report.warnings : notes).push_back(Sentence(cases));
  }
  if (report.filtered > 0) {
    const bool filters = options_.min_taxa > 0 || options_.min_sites > 0;
    notes.push_back(
        Join("Left out ", Counted(report.filtered, "locus", "loci"), " with ",
             filters ? "too few taxa or sites for --min-taxa or --min-sites." : "no known base."));
  }
}

void ReadLog::AddWarnings(bool ended, ReadReport& report) const {
  std::vector<std::string>& warnings = report.warnings;
  AddLookAlikes(report);
  const auto lone = std::count_if(report.taxa.begin(), report.taxa.end(),
                                  [](const auto& taxon) { return taxon.loci == 1; });
  if (loci_ > 1 && 2 * static_cast<size_t>(lone) > report.taxa.size()) {
    warnings.push_back(
        Join(Number(lone), " of the ", Number(report.taxa.size()),
             " names occur in one locus only. "
             "If the headers hold more than the taxon, say which part it is with --names."));
  }
  if (!ended || options_.shards > 1) return;
  std::vector<std::string> unmatched;
  for (size_t i = 0; i < options_.exclude.size() && loci_ > 0; ++i) {
    if (!std::binary_search(remarks_.excluded.begin(), remarks_.excluded.end(), i))
      unmatched.push_back(options_.exclude[i]);
  }
  if (!unmatched.empty()) {
    warnings.push_back(Join("--exclude names ", QuotedList(unmatched, 10),
                            ", which no locus has. Check the spelling."));
  }
}

}  // namespace farris
