// Words the notes and warnings of a reader's report. Their kinds are listed in docs/inputs.md.
#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/base/diagnostic.h"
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

// Without its place.
Diagnostic WordRemark(const Remarks::Cases& cases) {
  const auto count = static_cast<int64_t>(cases.count);
  const std::string examples = SuchAs(ExamplesOf(cases), cases.count);
  const std::string files =
      Join(Printable(cases.examples[0]), cases.examples[1].empty() ? "" : " and other files");
  switch (cases.kind) {
    case Remark::kParalog:
      return Note("gene_copies", Join("A taxon that is twice in a MAF block is taken for a "
                                      "paralog, and left out of that block: ",
                                      Counted(count, "case"), examples, "."));
    case Remark::kCharsetsUsed:
      return Note("charsets_used",
                  Join("Read ", CountOfLoci(count), " from the charsets of ", files, "."));
    case Remark::kSpanningCharset:
      return Note("spanning_charsets",
                  Join(Counted(count, "charset spans or repeats others, so it is not a locus",
                               "charsets span or repeat others, so they are not loci"),
                       examples, "."));
    case Remark::kCodonPositions:
      return Note("codon_positions",
                  Join("Joined the codon positions of ", Counted(count, "gene"), examples, "."));
    case Remark::kOtherCharacters:
      return Note("other_characters", Join("Passed over a matrix that is not DNA in ", files, "."));
    case Remark::kCharsetsUnused:
      return Warning(
          "charsets_unused",
          Join(Printable(cases.examples[0]), ". The alignment was read as one locus",
               count > 1 ? Join(", and so for ", Counted(count - 1, "more file")) : "", "."),
          Join("If it holds several loci, give them with ", OptionMention("partitions"), "."));
    case Remark::kSitesLeftOut:
      return Warning("sites_left_out",
                     Join(Counted(count, "site"), " of ", files,
                          count == 1 ? " is in no locus, and was" : " are in no locus, and were",
                          " left out."),
                     "To use them, add them to the charsets or partitions.");
    case Remark::kLegacyEncoding:
      return Warning("legacy_encoding",
                     Join("Some names are not UTF-8, and were read as Windows-1252", examples, "."),
                     "If they look wrong, save the files as UTF-8.");
    case Remark::kDotsAsGaps:
      return Warning("dots_as_gaps",
                     Join("Dots in the FASTA rows of ", files,
                          " were read as gaps, not as copies of the first row."),
                     "If they are copies, save the alignment with every base written out.");
    case Remark::kCompanion:  // told with the other skipped files
    case Remark::kCount:
      break;
  }
  return {};
}

void AddLookAlikes(ReadReport& report) {
  constexpr int kMostShown = 5;
  std::map<std::string, std::vector<std::string>> spellings;
  for (const ReadReport::Taxon& taxon : report.taxa) {
    spellings[Folded(taxon.name)].push_back(taxon.name);
  }
  int count = 0;
  for (const auto& [key, names] : spellings) {
    if (names.size() < 2 || ++count > kMostShown) continue;
    report.diagnostics.push_back(Warning(
        "similar_names",
        Join("The names ", QuotedList(names, 4),
             " differ only by case, accents, a full stop, or space and underscore, and are kept as "
             "different taxa."),
        Join("If they are one, join them with ", OptionMention("map"), ".")));
  }
  if (count > kMostShown) {
    report.diagnostics.push_back(
        Warning("similar_names", Join("Names differ in such small ways in ",
                                      Counted(count - kMostShown, "more case"), ".")));
  }
}

}  // namespace

void ReadLog::TellOfSkippedFiles(ReadReport& report) const {
  if (const uint64_t files = report.ignored - inputs_.folders; files > 0) {
    std::vector<std::string> examples = inputs_.ignored_names;
    const Remarks::Cases* companions = remarks_.Find(Remark::kCompanion);
    if (companions != nullptr) {
      for (std::string& name : ExamplesOf(*companions)) examples.push_back(std::move(name));
    }
    report.diagnostics.push_back(Note("files_skipped",
                                      Join("Skipped ",
                                           Counted(files, "file that is hidden or not an alignment",
                                                   "files that are hidden or not alignments"),
                                           SuchAs(examples, files), "."),
                                      "", companions ? companions->place : Place()));
  }
  if (inputs_.folders > 0) {
    report.diagnostics.push_back(Note("folders_skipped",
                                      Join("Skipped ", Counted(inputs_.folders, "subfolder"),
                                           SuchAs(inputs_.skipped_folders, inputs_.folders), "."),
                                      "To read a subfolder, name it too."));
  }
}

void ReadLog::TellOfRemarks(ReadReport& report) const {
  for (const Remarks::Cases& cases : remarks_.cases) {
    if (cases.kind == Remark::kCompanion) continue;
    report.diagnostics.emplace_back(WordRemark(cases)).place = cases.place;
  }
  if (report.filtered > 0) {
    const bool filters = options_.min_taxa > 0 || options_.min_sites > 0;
    report.diagnostics.push_back(
        Note("loci_filtered",
             Join("Left out ", CountOfLoci(report.filtered), " with ",
                  filters ? Join("too few taxa or sites for ", OptionMention("min_taxa"), " or ",
                                 OptionMention("min_sites"), ".")
                          : "no known base.")));
  }
}

void ReadLog::TellOfNameRule(const NameRule& names, ReadReport& report) const {
  constexpr std::pair<Mark, std::string_view> kMarks[] = {
      {kReversedMark, "MAFFT's mark '_R_'"},
      {kLengthMark, "trimAl's lengths (as in ' 1701 bp')"},
      {kLocusMark, "phyluce's locus names (as in 'uce-12_Gallus |uce-12')"}};
  for (const auto& [mark, what] : kMarks) {
    if ((remarks_.marks & mark) == 0) continue;
    report.diagnostics.push_back(
        Note("marks_removed", Join("Took ", what, " off the names."),
             Join("To keep them whole, give ", OptionMention("names", "verbatim"), ".")));
  }
  if (options_.names.is_auto() && names.Text() == "first-word") {
    report.diagnostics.push_back(Note(
        "name_rule",
        "Used the first word of each header as the name, since the rest seems to be a description.",
        Join("To keep all of it, give ", OptionMention("names", "whole"), ".")));
  }
}

void ReadLog::TellOfDoubtfulNames(ReadReport& report) const {
  AddLookAlikes(report);
  const auto lone = std::count_if(report.taxa.begin(), report.taxa.end(),
                                  [](const auto& taxon) { return taxon.loci == 1; });
  if (loci_ > 1 && 2 * static_cast<size_t>(lone) > report.taxa.size()) {
    report.diagnostics.push_back(
        Warning("lone_names",
                Join(Number(lone), " of the ", Number(report.taxa.size()),
                     " names occur in one locus only."),
                Join("If the headers hold more than the taxon, say which part it is with ",
                     OptionMention("names"), ".")));
  }
}

void ReadLog::TellOfAbsentNames(ReadReport& report) const {
  std::vector<std::string> unmatched;
  for (size_t i = 0; i < options_.exclude.size() && loci_ > 0; ++i) {
    if (!std::binary_search(remarks_.excluded.begin(), remarks_.excluded.end(), i))
      unmatched.push_back(options_.exclude[i]);
  }
  if (!unmatched.empty()) {
    report.diagnostics.push_back(Warning("exclude_unmatched",
                                         Join(OptionMention("exclude"), " names ",
                                              QuotedList(unmatched, 10), ", which no locus has."),
                                         "Check the spelling."));
  }
}

}  // namespace farris
