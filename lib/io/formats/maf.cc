// MAF: an "a" line opens each block, whose rows are "s source start size strand length letters".
#include <algorithm>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "lib/base/diagnostic.h"
#include "lib/base/hash.h"
#include "lib/base/text.h"
#include "lib/io/formats/parser.h"

namespace farris {
namespace {

// Blocks in one stretch of the reference sequence share a group. Short sequences get short
// stretches, so that they still give many groups.
uint64_t StretchOf(std::string_view source, int64_t start, int64_t source_length) {
  return HashPair(HashText(source), start / std::clamp<int64_t>(source_length / 128, 1000, 20'000));
}

// Cactus calls its ancestors "Anc0" or "birdAnc12" and their sequences "Anc0refChr3". Ensembl has
// one genome for all of them.
bool IsAncestor(std::string_view source) {
  const std::string_view genome = source.substr(0, source.find('.'));
  const std::string_view sequence = source.substr(std::min(source.size(), genome.size() + 1));
  const std::string_view stem = genome.substr(0, genome.find_last_not_of("0123456789") + 1);
  return (stem.size() < genome.size() && stem.ends_with("Anc")) ||
         genome == "ancestral_sequences" ||
         (sequence.starts_with(genome) && sequence.substr(genome.size()).starts_with("refChr"));
}

class MafParser : public Parser {
 public:
  using Parser::Parser;

  absl::StatusOr<bool> Finish() override {
    if (std::exchange(state_, State::kBetween) != State::kInBlock) return false;
    if (std::exchange(rows_met_, 0) == 0) {
      return Fault("the block has no 's' lines: the file may be cut off", context_.alignment.line);
    }
    FARRIS_TRY(DropParalogs());
    RemarkOnCutNames();
    return true;
  }

  bool recovers() const override { return !stops_run_; }
  bool stops_run() const override { return stops_run_; }

 private:
  enum class State { kBetween, kInBlock, kSkipping };

  absl::StatusOr<bool> ReadLine(std::string_view line) override {
    const std::string_view kind = TakeWord(line);
    if (kind == "a") {
      if (state_ == State::kInBlock) {
        RepeatLine();
        return Finish();
      }
      state_ = State::kInBlock;
      context_.alignment.line = context_.line;
      cells_ = 0;
      rows_met_ = 0;
      genomes_.clear();
      return false;
    }
    // A file can wait for the next block, and so bear stray blank lines; a pipe cannot.
    if (kind.empty() && context_.is_pipe && state_ == State::kInBlock && rows_met_ > 0)
      return Finish();
    if (kind.empty() || kind[0] == '#' || kind == "track" || state_ == State::kSkipping)
      return false;
    if (kind == "i" || kind == "e" || kind == "q") return false;
    const absl::Status read =
        kind != "s"                 ? Fault(Join("a MAF line cannot start with ", Quoted(kind)))
        : state_ != State::kInBlock ? Fault("an 's' line stands outside any block")
                                    : ReadRow(line);
    if (read.ok()) return false;
    state_ = State::kSkipping;
    return read;
  }

  absl::Status ReadRow(std::string_view line) {
    const std::string_view source = TakeWord(line);
    const std::optional<int64_t> start = ParseCount(TakeWord(line));
    const std::optional<int64_t> size = ParseCount(TakeWord(line));
    const std::string_view strand = TakeWord(line);
    const std::optional<int64_t> length = ParseCount(TakeWord(line));
    line = Trim(line);
    if (!start || !size || !length || (strand != "+" && strand != "-") || line.empty()) {
      return Fault(
          "an 's' line needs a source, start, size, strand, source length and letters: "
          "the file is damaged or cut off");
    }
    Alignment& block = context_.alignment;
    const int64_t forward = strand == "+" ? *start : *length - *start - *size;
    if (rows_met_++ == 0) {
      block.group = StretchOf(source, forward, *length);
      block.name = absl::StrCat(Printable(source), ":", forward + 1, "-", forward + *size);
    }
    const std::string_view name = NameOf(source);
    if (!IsAskedFor(name) && !context_.names.is_verbatim() && IsAncestor(source)) {
      context_.remarks.Add(Remark::kAncestors, std::string(name.substr(0, name.find('.'))));
      return absl::OkStatus();
    }
    FARRIS_TRY(Fault(block.AddRow(name, context_.line)));
    KeepLongerGenome(source, name);
    FARRIS_TRY(Pack(line, block.back()));
    if (*size <= block.back().bits.sites()) return absl::OkStatus();
    return Fault(Join("the row ", Quoted(source), " claims ", Counted(*size, "base"), ", but has ",
                      Counted(block.back().bits.sites(), "site"),
                      ": the file is cut off, or the count is wrong"));
  }

  bool IsAskedFor(std::string_view name) const {
    return context_.map.contains(name) ||
           std::find(context_.exclude.begin(), context_.exclude.end(), name) !=
               context_.exclude.end();
  }

  // The name ends at the first dot, unless the name rule or the map says where.
  std::string_view NameOf(std::string_view source) const {
    if (context_.names.cuts_at_dots()) return source;
    const std::string_view first = source.substr(0, source.find('.'));
    if (context_.map.empty() || context_.map.contains(first)) return first;
    for (size_t end = first.size(); end < source.size();) {
      end = std::min(source.size(), source.find('.', end + 1));
      if (context_.map.contains(source.substr(0, end))) return source.substr(0, end);
    }
    return first;
  }

  // Remembers, for the row just added, a genome whose name seems to go on past the first dot.
  void KeepLongerGenome(std::string_view source, std::string_view name) {
    if (source.find('.', name.size() + 1) == std::string_view::npos) return;
    const std::string_view genome = GenomeOfSource(source);
    if (genome.size() <= name.size() || IsAskedFor(name)) return;
    genomes_[context_.alignment.size() - 1] = genome;
  }

  void RemarkOnCutNames() {
    for (const auto& [row, genome] : genomes_) {
      // Only a version is lost from "GCA_000001405.15".
      if (ParseCount(std::string_view(genome).substr(genome.find('.') + 1))) continue;
      context_.remarks.Add(Remark::kCutGenomeNames, genome);
    }
  }

  std::string_view GenomeOfRow(size_t row) const {
    const auto longer = genomes_.find(row);
    return longer == genomes_.end() ? context_.alignment[row].name : longer->second;
  }

  absl::Status DropParalogs() {
    Alignment& block = context_.alignment;
    std::unordered_map<std::string_view, size_t> first_row;
    std::vector<bool> paralog(block.size());
    for (size_t r = 0; r < block.size(); ++r) {
      const std::string_view name =
          context_.names.cuts_at_dots() ? context_.names.Apply(block[r].name) : block[r].name;
      const auto [first, is_new] = first_row.emplace(name, r);
      if (is_new) continue;
      if (!genomes_.empty() && GenomeOfRow(r) != GenomeOfRow(first->second))
        return JoinedGenomes(first->second, r);
      if (!paralog[first->second]) {
        context_.remarks.Add(Remark::kParalog, std::string(name));
        context_.remarks.Drop(block[r].name, Remarks::Dropped::Why::kGeneCopies, true);
      }
      paralog[r] = paralog[first->second] = true;
    }
    block.RemoveRows(paralog);
    return absl::OkStatus();
  }

  absl::Status JoinedGenomes(size_t first, size_t second) {
    stops_run_ = true;
    return Fault(
        Join(Quoted(GenomeOfRow(first)), " and ", Quoted(GenomeOfRow(second)),
             " seem to be two genomes, but a name in MAF ends at the first dot, so both would be ",
             Quoted(context_.alignment[first].name), ". To keep the dots, give ",
             OptionMention("names", "genome"), " (or give ", OptionMention("names", "before:."),
             ", if they are one genome)"),
        context_.alignment[second].line);
  }

  State state_ = State::kBetween;
  size_t rows_met_ = 0;                    // in this block, ancestors included
  std::map<size_t, std::string> genomes_;  // by row, where longer than its name
  bool stops_run_ = false;
};

}  // namespace

std::unique_ptr<Parser> MakeMafParser(const ParserContext& context) {
  return std::make_unique<MafParser>(context);
}

}  // namespace farris
