// The .loci files of ipyrad and pyRAD: lines of "name letters", and a "//" line after each locus.
#include <utility>

#include "lib/base/text.h"
#include "lib/io/formats/parser.h"

namespace farris {
namespace {

class RadParser : public Parser {
 public:
  using Parser::Parser;

  absl::StatusOr<bool> Finish() override {
    if (context_.alignment.size() == 0) return false;
    return Fault(
        "the last locus has no closing '//' line: the file is cut off, or is PHYLIP without its "
        "header");
  }

  bool recovers() const override { return true; }

 private:
  absl::StatusOr<bool> ReadLine(std::string_view line) override {
    line = Trim(line);
    Alignment& locus = context_.alignment;
    if (line.starts_with("//")) {
      cells_ = 0;
      return !std::exchange(skipping_, false) && locus.size() > 0;
    }
    if (line.empty() || skipping_) return false;
    if (line[0] == '>') line.remove_prefix(1);
    skipping_ = true;  // if this row fails
    FARRIS_TRY(Fault(locus.AddRow(TakeWord(line), context_.line)));
    FARRIS_TRY(Pack(line, locus.back()));
    skipping_ = false;
    return false;
  }

  bool skipping_ = false;
};

}  // namespace

std::unique_ptr<Parser> MakeRadParser(const ParserContext& context) {
  return std::make_unique<RadParser>(context);
}

}  // namespace farris
