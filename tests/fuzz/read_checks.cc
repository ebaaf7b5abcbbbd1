#include "tests/fuzz/read_checks.h"

#include <cmath>
#include <vector>

#include "lib/base/text.h"
#include "lib/io/file_reader.h"
#include "lib/io/names/check_name.h"
#include "lib/io/rows.h"

namespace farris {
namespace {

// Each row is one tip, and each node comes before its parent.
void CheckTree(const Locus& locus, const GeneTree& tree) {
  std::vector<int> tips_of_row(locus.rows().size());
  for (size_t at = 0; at < tree.nodes.size(); ++at) {
    const GeneTree::Node& node = tree.nodes[at];
    Require(at + 1 == tree.nodes.size() ? node.parent == GeneTree::kNone
                                        : node.parent > static_cast<int32_t>(at));
    Require(std::isnan(node.length) || (node.length >= 0 && std::isfinite(node.length)));
    Require(std::isnan(node.support) || (node.support >= 0 && node.support <= 1));
    if (node.row != GeneTree::kNone) ++tips_of_row.at(node.row);
  }
  for (const int tips : tips_of_row) Require(tips == 1 || tips_of_row.size() < 3);
}

void CheckLocus(const Locus& locus) {
  if (locus.given_tree() != nullptr) CheckTree(locus, *locus.given_tree());
  for (size_t r = 0; r < locus.rows().size(); ++r) {
    Require(CheckName(locus.rows()[r].name).ok() && IsUtf8(locus.rows()[r].name));
    Require(r == 0 || locus.rows()[r].name != locus.rows()[r - 1].name ||
            locus.rows()[r].taxon() != locus.rows()[r - 1].taxon());
    const uint64_t* planes = locus.planes(r);
    const size_t words = locus.words();
    for (size_t w = 0; w < words; ++w) {
      Require(((planes[kLow * words + w] | planes[kHigh * words + w]) &
               ~planes[kKnown * words + w]) == 0);
    }
    Require(locus.sites() % 64 == 0 || planes[kPlanes * words - 1] >> locus.sites() % 64 == 0);
  }
}

}  // namespace

void ReadAndCheck(std::string_view bytes, const ReadOptions& options, bool as_pipe, size_t step,
                  bool reads_trees) {
  static Workspace workspace;
  Input input{"file", !as_pipe, {}};
  input.reads_trees = reads_trees;
  FileReader reader(input, 0, options, workspace, FileReader::Bytes{bytes, as_pipe, step});
  // An archive can be far larger than its bytes, so reading stops after a while.
  for (size_t calls = 0; !reader.done() && calls < 2 + (step < bytes.size() ? bytes.size() : 20);
       ++calls) {
    std::list<Entry> entries;
    reader.Read({}, entries);
    for (Entry& entry : entries) {
      if (!entry.item) continue;
      if (!entry.item->status.ok()) {
        Require(!PlaceOf(entry.item->status).file.empty());
        Require(IsUtf8(std::string(entry.item->status.message())));
        continue;
      }
      CheckLocus(entry.item->locus);
      const auto refined = Refine(std::move(entry.item->locus), options, &options.names);
      if (refined.ok() && *refined) CheckLocus(**refined);
    }
  }
}

void FuzzFormat(std::string_view start, std::string_view text, bool reads_trees) {
  ReadOptions options;
  if (text.size() % 5 == 0 && !reads_trees) options.window = 7;
  if (text.size() % 7 == 0) options.names = *NameRule::Parse("before:_");
  const std::string bytes = Join(start, text);
  ReadAndCheck(bytes, options, text.size() % 2 == 0, text.size() % 3 == 0 ? 13 : SIZE_MAX,
               reads_trees);
}

}  // namespace farris
