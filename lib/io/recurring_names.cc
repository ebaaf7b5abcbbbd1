#include "lib/io/recurring_names.h"

#include "lib/base/diagnostic.h"
#include "lib/base/text.h"

namespace farris {
namespace {

// Of 400 names drawn at random from as many taxa as farris can hold, about one in 20 comes twice.
// So sparse data pass, and a state for this many taxa is still small.
constexpr size_t kNamesToJudge = 400;
constexpr size_t kMostNamesPerRecurring = 80;
// A few loci may well be of different clades.
constexpr size_t kLociToJudge = 8;

}  // namespace

absl::Status RecurringNames::Add(const Locus& locus) {
  if (settled_ || locus.rows().empty()) return absl::OkStatus();
  const auto& rows = locus.rows();
  for (size_t row = 0; row < rows.size(); ++row) {
    if (row > 0 && rows[row].taxon() == rows[row - 1].taxon()) continue;
    recurring_ += ++loci_of_name_[rows[row].taxon()] == 2;
  }
  const size_t names = loci_of_name_.size();
  if (2 * recurring_ >= names) {
    settled_ = true;
    loci_of_name_.clear();
  }
  if (++loci_ < kLociToJudge || names < kNamesToJudge ||
      recurring_ * kMostNamesPerRecurring >= names) {
    return absl::OkStatus();
  }
  return BadInput(Join(
      "the names do not recur from locus to locus: the first ", CountOfLoci(loci_), " have ",
      Number(names), " names, such as ", Quoted(rows[0].taxon()), ", and ",
      recurring_ ? Join("only ", Number(recurring_)) : "none",
      " of them is in more than one locus. They may be accession numbers. Give each taxon the same "
      "name in every locus, or say which taxon each name belongs to with ",
      OptionMention("map"), ". If they really are taxa, give ", OptionMention("names", "whole")));
}

}  // namespace farris
