// MAF: an "a" line opens each block, whose rows are "s source start size strand length letters".
#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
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

class MafParser : public Parser {
 public:
  using Parser::Parser;

  absl::StatusOr<bool> Finish() override {
    if (std::exchange(state_, State::kBetween) != State::kInBlock) return false;
    if (context_.alignment.size() == 0) {
      return Fault("the block has no 's' lines: the file may be cut off", context_.alignment.line);
    }
    DropParalogs();
    return true;
  }

  bool recovers() const override { return true; }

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
      return false;
    }
    // A file can wait for the next block, and so bear stray blank lines; a pipe cannot.
    if (kind.empty() && context_.is_pipe && context_.alignment.size() > 0) return Finish();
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
    if (block.size() == 0) {
      const int64_t forward = strand == "+" ? *start : *length - *start - *size;
      block.group = StretchOf(source, forward, *length);
      block.name = absl::StrCat(Printable(source), ":", forward + 1, "-", forward + *size);
    }
    FARRIS_TRY(Fault(block.AddRow(source.substr(0, source.find('.')), context_.line)));
    FARRIS_TRY(Pack(line, block.back()));
    if (*size <= block.back().bits.sites()) return absl::OkStatus();
    return Fault(Join("the row ", Quoted(source), " claims ", Counted(*size, "base"), ", but has ",
                      Counted(block.back().bits.sites(), "site"),
                      ": the file is cut off, or the count is wrong"));
  }

  void DropParalogs() {
    Alignment& block = context_.alignment;
    std::map<std::string_view, size_t> first_row;
    std::vector<bool> paralog(block.size());
    for (size_t r = 0; r < block.size(); ++r) {
      const auto [first, is_new] = first_row.emplace(block[r].name, r);
      if (is_new) continue;
      if (!paralog[first->second]) context_.remarks.Add(Remark::kParalog, block[r].name);
      paralog[r] = paralog[first->second] = true;
    }
    block.RemoveRows(paralog);
  }

  State state_ = State::kBetween;
};

}  // namespace

std::unique_ptr<Parser> MakeMafParser(const ParserContext& context) {
  return std::make_unique<MafParser>(context);
}

}  // namespace farris
