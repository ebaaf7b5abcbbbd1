// NEXUS: each DNA matrix is an alignment, with the charsets that follow it.
#include <deque>
#include <optional>
#include <utility>

#include "lib/base/diagnostic.h"
#include "lib/base/text.h"
#include "lib/io/formats/nexus_matrix.h"
#include "lib/io/formats/parser.h"
#include "lib/io/partitions/charset_list.h"

namespace farris {
namespace {

class NexusParser : public Parser {
 public:
  using Parser::Parser;

  absl::StatusOr<bool> Read(std::string_view& text) override {
    if (Deliver()) return true;
    return Parser::Read(text);
  }

  absl::StatusOr<bool> Finish() override {
    if (!std::exchange(finished_, true)) {
      if (scanner_.open_comment())
        return Fault("a comment is never closed: the file is cut off", scanner_.open_comment());
      if (in_matrix_) return Fault("the file is cut off within the matrix");
      const bool open = scanner_.in_command() ? scanner_.keyword() != "end" : !block_.empty();
      if (open) return Fault("the file is cut off: its last block has no 'end;'");
      FARRIS_TRY(EndDocument());
    }
    return Deliver();
  }

  bool holds_no_data() const override { return !met_data_ && met_other_block_; }

 private:
  absl::StatusOr<bool> ReadLine(std::string_view line) override {
    while (!line.empty()) {
      if (in_matrix_) {
        FARRIS_ASSIGN(const bool ended, matrix_->Read(line, context_.line, scanner_));
        in_matrix_ = !ended;
        cells_ = matrix_->cells();
        continue;
      }
      const absl::StatusOr<bool> ended = scanner_.Scan(line, context_.line);
      FARRIS_TRY(Fault(ended.status()));
      if (*ended) FARRIS_TRY(Obey(scanner_.keyword(), scanner_.arguments()));
    }
    return Deliver();
  }

  absl::Status Obey(const std::string& keyword, std::string_view arguments) {
    const bool in_data = block_ == "data" || block_ == "characters";
    if (keyword == "#nexus") {
      if (std::exchange(started_, true)) return EndDocument();
    } else if (keyword == "begin") {
      Begin(Lower(TakeWord(arguments)));
    } else if (keyword == "end" || keyword == "endblock") {
      block_.clear();
    } else if (keyword == "dimensions" || keyword == "format") {
      layout_.Read(arguments);
      if (block_ == "taxa") taxa_ = layout_.rows;
    } else if (keyword == "matrix" && in_data) {
      return StartMatrix();
    } else if (keyword == "charset" && charset_fault_.ok()) {
      charset_fault_ = Fault(charsets_.AddCommand(arguments, scanner_.line()), scanner_.line());
    }
    return absl::OkStatus();
  }

  void Begin(std::string block) {
    block_ = std::move(block);
    layout_ = {};
    layout_.rows = taxa_;
    layout_.rows_are_exact = false;
    if (block_ == "data" || block_ == "characters" || block_ == "unaligned") {
      met_data_ = true;
    } else if (block_ != "taxa") {
      met_other_block_ = true;
    }
    if (block_ == "unaligned") refusal_ = Fault("the sequences are unaligned: align them first");
  }

  absl::Status StartMatrix() {
    const std::string& type = layout_.datatype;
    if (type == "protein")
      return Fault(
          "DATATYPE says that this is protein, not DNA. farris reads nucleotide alignments only");
    if (!type.empty() && type != "dna" && type != "rna" && type != "nucleotide") {
      // Passed over, in case another block holds DNA. Its rows scan as stray commands.
      refusal_ = Fault(Join("DATATYPE is ", Quoted(type), ", but farris reads DNA only"));
      context_.remarks.Add(Remark::kOtherCharacters, context_.file);
      return absl::OkStatus();
    }
    if (!layout_.unsupported.empty()) {
      return Fault(Join("farris does not read a matrix with ", Quoted(layout_.unsupported),
                        " in its FORMAT"));
    }
    if (layout_.sites == 0)
      return Fault("the matrix needs 'DIMENSIONS NCHAR=...' before it, with a count above 0");
    if (layout_.rows > kMaxTaxa) {
      return Fault(
          LimitExceeded(Join("NTAX claims more rows than the limit of ", Number(kMaxTaxa))));
    }
    FARRIS_TRY(Fault(CheckSize(layout_.sites, std::min(layout_.sites, kMaxSites) * layout_.rows)));
    if (ready_.size() >= 100) return Fault(LimitExceeded("too many matrices on one line"));
    ++matrices_;
    EndMatrix();
    matrix_.emplace(layout_, context_.file, scanner_.line());
    in_matrix_ = true;
    return absl::OkStatus();
  }

  void EndMatrix() {
    if (!matrix_) return;
    Alignment& alignment = ready_.emplace_back(std::move(matrix_->alignment()));
    matrix_.reset();
    alignment.charsets = charsets_.Take();
    alignment.charset_fault = std::exchange(charset_fault_, absl::OkStatus());
    if (matrices_ > 1 && !alignment.charsets.empty()) {
      alignment.charset_fault =
          Fault("the file has several matrices, and its charsets could be of any",
                alignment.charsets[0].line);
    }
  }

  absl::Status EndDocument() {
    if (matrices_ == 0) {
      if (!refusal_.ok()) return refusal_;
      return Fault(holds_no_data() ? Join("this NEXUS file has no DATA or CHARACTERS block (give a "
                                          "file of charsets with ",
                                          OptionMention("partitions"), ")")
                                   : "this NEXUS file has no matrix: it may be cut off");
    }
    EndMatrix();
    matrices_ = taxa_ = 0;
    return absl::OkStatus();
  }

  bool Deliver() {
    if (ready_.empty()) return false;
    context_.alignment = std::move(ready_.front());
    ready_.pop_front();
    return true;
  }

  NexusScanner scanner_;
  std::string block_;
  NexusLayout layout_;
  int64_t taxa_ = 0;
  int64_t matrices_ = 0;
  std::optional<NexusMatrix> matrix_;  // kept until its charsets have come
  CharsetList charsets_;
  absl::Status charset_fault_;
  absl::Status refusal_;
  std::deque<Alignment> ready_;
  bool in_matrix_ = false;
  bool met_data_ = false;
  bool met_other_block_ = false;
  bool started_ = false;
  bool finished_ = false;
};

}  // namespace

std::unique_ptr<Parser> MakeNexusParser(const ParserContext& context) {
  return std::make_unique<NexusParser>(context);
}

}  // namespace farris
