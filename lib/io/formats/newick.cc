// Gene trees in Newick, one or many in a file. A name may stand before each tree.
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "lib/base/text.h"
#include "lib/io/formats/parser.h"
#include "lib/io/trees/tree_locus.h"
#include "lib/io/trees/tree_text.h"

namespace farris {
namespace {

class NewickFileParser : public Parser {
 public:
  using Parser::Parser;

  // A line may hold many trees, so it stays in `text` until all of them have been delivered.
  absl::StatusOr<bool> Read(std::string_view& text) override {
    while (!text.empty()) {
      if (!line_size_) {
        line_size_ = text.find('\n');
        ++context_.line;
      }
      std::string_view line = text.substr(0, *line_size_);
      absl::StatusOr<bool> complete = ReadLine(line.substr(used_));
      if (!complete.ok() || *complete) return complete;
      TakeLine(text);
      line_size_.reset();
      used_ = 0;
    }
    return false;
  }

  absl::StatusOr<bool> Finish() override {
    if (tree_.empty()) return false;
    if (ended_ || tree_.brackets_closed()) return Deliver();
    const uint64_t line = tree_.line();
    const std::string label(tree_.label());
    const bool begun = !tree_.newick().empty() || label.empty();
    tree_.Clear();
    return Fault(begun ? "the last tree does not end: the file is cut off, or a bracket is missing"
                       : Join("expected a tree, not ", Quoted(label)),
                 line);
  }

  bool recovers() const override { return true; }
  std::optional<Locus> TakeTree() override { return std::exchange(made_, std::nullopt); }

 private:
  absl::StatusOr<bool> ReadLine(std::string_view line) override {
    if (used_ == 0 && line.starts_with(kByteOrderMark))
      line.remove_prefix(used_ = kByteOrderMark.size());
    if (used_ == 0 && (ended_ || tree_.empty()) && TrimLeft(line).starts_with('#')) return false;
    while (!TrimLeft(line).empty()) {
      // Some files have one tree on each line, and no semicolons.
      if (ended_ || (used_ == 0 && tree_.brackets_closed() && TrimLeft(line).starts_with('(')))
        return Deliver();
      const size_t size = line.size();
      ended_ = tree_.Gather(line, context_.line) && !tree_.empty();
      used_ += size - line.size();
      // A file can wait to see whether this is its only tree; a pipe cannot.
      if (ended_ && context_.is_pipe) return Deliver();
    }
    return false;
  }

  absl::StatusOr<bool> Deliver() {
    const TreeText tree = std::exchange(tree_, {});
    ended_ = false;
    std::string_view label = tree.label();
    label = label.substr(0, label.find_last_not_of(" \t:=,") + 1);
    context_.alignment.line = tree.line();
    context_.alignment.name = Printable(label);
    absl::StatusOr<Locus> locus =
        LocusFromNewick(tree.newick().empty() ? label : tree.newick(),
                        {tree.line(), nullptr, &context_.names, &context_.remarks});
    FARRIS_TRY(Fault(locus.status(), tree.line()));
    made_ = *std::move(locus);
    return true;
  }

  TreeText tree_;
  bool ended_ = false;  // it has had its semicolon
  std::optional<Locus> made_;
  std::optional<size_t> line_size_;  // of a line that has been begun
  size_t used_ = 0;                  // of that line
};

}  // namespace

std::unique_ptr<Parser> MakeNewickParser(const ParserContext& context) {
  return std::make_unique<NewickFileParser>(context);
}

}  // namespace farris
