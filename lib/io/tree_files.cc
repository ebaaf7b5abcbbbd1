#include "lib/io/tree_files.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "lib/base/text.h"
#include "lib/io/companions.h"
#include "lib/io/formats/format.h"
#include "lib/io/preview.h"

namespace farris {
namespace {

// Of IQ-TREE, RAxML-NG and MrBayes; then of RAxML.
constexpr std::string_view kByProductEndings[] = {
    ".bionj",      ".parstree",          ".ufboot", ".boottrees", ".startTree", ".mlTrees",
    ".bootstraps", ".bestTreeCollapsed", ".t",      ".trprobs"};
constexpr std::string_view kByProductStarts[] = {"RAxML_bootstrap.", "RAxML_parsimonyTree.",
                                                 "RAxML_randomTree.", "RAxML_info."};
constexpr std::string_view kSpeciesTreeStarts[] = {"species", "reference", "true.",  "true_species",
                                                   "astral",  "farris",    "s_tree."};
// A file with the first in its name gives way to one that has the second there instead.
constexpr std::pair<std::string_view, std::string_view> kBetterTrees[] = {
    {".contree", ".treefile"},
    {".raxml.bestTree", ".raxml.support"},
    {".raxml.bestTree", ".raxml.supportFBP"},
    {".raxml.supportTBE", ".raxml.supportFBP"},
    {"RAxML_result.", "RAxML_bestTree."},
    {"RAxML_bestTree.", "RAxML_bipartitions."},
    {"RAxML_bipartitionsBranchLabels.", "RAxML_bipartitions."}};

// A damaged alignment is one too.
bool HoldsAlignment(const Input& input) {
  const std::string_view name = OwnName(input.path);
  if (IsNamedAsCompanion(name) || name.starts_with("RAxML_") || !SizeOfFile(input)) return false;
  const std::string start = StartOfText(input);
  const std::string_view head = TrimLeft(start);
  const Format format = head.empty() ? Format::kUnknown : Sniff(head, true).format;
  if (format == Format::kNexus) return Lower(head).find("nchar") != std::string::npos;
  return format != Format::kNewick && !IsCompanion(name, format, head);
}

bool AnyHoldsAlignment(const std::vector<Input>& files) {
  for (const bool named_as_one : {true, false}) {
    for (const Input& file : files) {
      if (IsNamedAsAlignment(OwnName(file.path)) == named_as_one && HoldsAlignment(file))
        return true;
    }
  }
  return false;
}

bool IsGenesBestTree(const std::string& path, const std::unordered_set<std::string>& paths) {
  const std::string_view name = OwnName(path);
  const std::string lower = Lower(name);
  const auto starts = [&](std::string_view start) {
    return name.starts_with(start) || lower.starts_with(start);
  };
  const auto ends = [&](std::string_view end) { return name.ends_with(end); };
  const auto gives_way = [&](const auto& pair) {
    const size_t at = path.find(pair.first, path.size() - name.size());
    return at != std::string::npos &&
           paths.contains(std::string(path).replace(at, pair.first.size(), pair.second));
  };
  return (IsNamedAsTree(name) || !IsNamedAsCompanion(name)) &&
         std::ranges::none_of(kByProductEndings, ends) &&
         std::ranges::none_of(kByProductStarts, starts) &&
         std::ranges::none_of(kSpeciesTreeStarts, starts) &&
         std::ranges::none_of(kBetterTrees, gives_way);
}

}  // namespace

void ChooseTreeFiles(Inputs& inputs) {
  std::vector<Input>& files = inputs.files;
  if (files.empty() || ((files.size() > 1 || files[0].in_folder) && AnyHoldsAlignment(files)))
    return;
  Inputs whole_folder;
  if (inputs.as_in_folder) {
    const std::string& path = files[0].path;
    whole_folder = ListInputs(
        {path.substr(0, path.size() - OwnName(path).size()) + (OwnName(path) == path ? "." : "")},
        {});
    if (AnyHoldsAlignment(whole_folder.files)) return;
  }
  std::unordered_set<std::string> paths;
  for (const Input& file : files) paths.insert(file.path);
  for (const Input& file : whole_folder.files) paths.insert(file.path);
  for (Input& file : files) file.reads_trees = !file.in_folder || IsGenesBestTree(file.path, paths);
}

}  // namespace farris
