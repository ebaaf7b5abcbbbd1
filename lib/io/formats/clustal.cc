// Clustal: a title, then blocks of "name letters [count]", each with a line of marks below it.
#include <utility>

#include "lib/base/text.h"
#include "lib/io/formats/format.h"
#include "lib/io/formats/parser.h"

namespace farris {
namespace {

class ClustalParser : public Parser {
 public:
  using Parser::Parser;

  absl::StatusOr<bool> Finish() override {
    if (!std::exchange(open_, false)) return false;
    if (context_.alignment.size() == 0)
      return Fault("no rows follow the Clustal title: the file is cut off");
    return true;
  }

 private:
  absl::StatusOr<bool> ReadLine(std::string_view line) override {
    line = Trim(line);
    if (line.find_first_not_of("*:. \t") == std::string_view::npos) return false;
    if (IsClustalTitle(line)) {
      if (open_) {
        RepeatLine();
        return Finish();
      }
      open_ = first_block_ = true;
      cells_ = 0;
      return false;
    }
    const std::string_view name = TakeWord(line);
    if (const size_t last = line.find_last_of(" \t");
        last != std::string_view::npos && ParseCount(line.substr(last + 1))) {
      line = line.substr(0, last);
    }
    FARRIS_TRY(FindRow(name));
    FARRIS_TRY(Pack(line, context_.alignment[row_]));
    return false;
  }

  absl::Status FindRow(std::string_view name) {
    Alignment& rows = context_.alignment;
    if (rows.size() == 0) first_name_ = name;
    if (first_block_ && (rows.size() == 0 || name != first_name_)) {
      row_ = rows.size();
      return Fault(rows.AddRow(name, context_.line));
    }
    first_block_ = false;
    row_ = (row_ + 1) % rows.size();
    if (name == rows[row_].name || FromWindows1252(name) == rows[row_].name)
      return absl::OkStatus();
    return Fault(Join("the row ", Quoted(name), " stands where the first block has ",
                      Quoted(rows[row_].name), ": a row is missing, or a name is repeated"));
  }

  std::string first_name_;
  size_t row_ = 0;
  bool open_ = false;
  bool first_block_ = true;
};

}  // namespace

std::unique_ptr<Parser> MakeClustalParser(const ParserContext& context) {
  return std::make_unique<ClustalParser>(context);
}

}  // namespace farris
