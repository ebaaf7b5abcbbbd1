#include "bindings/cli/outputs.h"

#include <algorithm>
#include <map>

#include "bindings/cli/clades.h"
#include "bindings/cli/console.h"
#include "bindings/cli/files.h"
#include "bindings/cli/json.h"
#include "bindings/cli/report/report.h"
#include "bindings/cli/text.h"

namespace farris::cli {
namespace {

report::Run DescribeRun(const Arguments& a, const Result& result, bool live) {
  std::map<std::string, std::string> options = a.settings;
  options.erase("threads");
  const auto keys = result.state().Texts("option_keys");
  const auto values = result.state().Texts("option_values");
  for (size_t i = 0; i < keys.size(); ++i) {
    if (*values[i] != '\0') options.emplace(keys[i], values[i]);
  }
  if (!a.outgroup.empty()) options["outgroup"] = Listed(a.outgroup, a.outgroup.size());
  if (!a.tree_file.empty()) options["tree"] = a.tree_file;
  if (a.until_stable) options["until_stable"] = "true";

  report::Run run;
  run.command = a.typed;
  run.options.assign(options.begin(), options.end());
  run.warnings.assign(result.reading.warnings.begin(), result.reading.warnings.end());
  for (const std::string& text : result.reading.skipped_messages) {
    run.warnings.push_back("skipped " + text);
  }
  run.notes.assign(result.reading.notes.begin(), result.reading.notes.end());
  run.live = live;
  return run;
}

// Takes the place of a report, so that an older one is not taken for this run's.
std::string PageWithoutTree(bool live) {
  return std::string("<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">") +
         (live ? "<meta http-equiv=\"refresh\" content=\"2\">" : "") +
         "<link rel=\"icon\" href=\"data:,\"><title>farris</title>"
         "<p>The loci read so far give no tree.</p></html>\n";
}

std::string RootAccount(const Result& result) {
  const api::Record& details = result.details();
  const Clades clades(result.estimate().Tree());
  if (clades.children(clades.root()).size() > 2) return "the root is unresolved";
  const int side = clades.children(clades.root())[0];
  const std::string source = details.Text("root_source");
  std::string line = "root between " + clades.Label(side) + " and the rest";
  if (source != "data") line += ", as the " + source + " says";
  if (source != "outgroup") line += ", support " + Fixed(details.Real("root_support"), 2);

  constexpr double kWorthNaming = 0.01;
  constexpr size_t kMostPlaces = 2;
  std::vector<std::string> others;
  const auto places = details.Integers("root_nodes");
  for (size_t i = 0; i < places.size() && others.size() < kMostPlaces; ++i) {
    const int node = static_cast<int>(places[i]);
    const double support = details.Reals("root_supports")[i];
    if (support < kWorthNaming || clades.SmallerSide(node) == clades.SmallerSide(side)) continue;
    others.push_back(clades.Label(node) + " " + Fixed(support, 2));
  }
  if (others.empty()) return line;
  return line + (source == "data" ? "; next best: " : "; other places, by the data alone: ") +
         Listed(others, kMostPlaces);
}

}  // namespace

void WriteOutputs(const Arguments& a, const Result& result, const report::SupportHistory& history,
                  bool live) {
  if (!a.output.empty()) {
    WriteFile(a.output, result.has_tree() ? result.estimate().Newick() + "\n" : "");
  }
  if (!a.json.empty()) WriteFile(a.json, ResultJson(result, JsonLayout::kIndented));
  if (a.report.empty()) return;
  WriteFile(a.report, result.has_tree()
                          ? report::Html(result.estimate(), history, DescribeRun(a, result, live))
                          : PageWithoutTree(live));
}

bool OutputsTakeStandardOutput(const Arguments& a) {
  return IsStandardOutput(a.output) || IsStandardOutput(a.json) || IsStandardOutput(a.report);
}

void TellReading(const Reading& reading) {
  for (const std::string& note : reading.notes) Note(note);
  for (const std::string& message : reading.skipped_messages) Warn("skipped " + message);
  if (reading.skipped == 0) return;
  const bool all_listed = reading.skipped <= std::ssize(reading.skipped_messages);
  Warn("skipped " + Counted(reading.skipped, "bad input", "bad inputs") +
       (all_listed ? "" : "; 'farris check' lists them all"));
}

void TellResult(const Arguments& a, const Result& result) {
  Note(Loci(result.loci()) + ", " + Taxa(result.state().Integer("taxa")) + ", " +
       Counted(result.state().Integer("sites"), "site", "sites"));
  if (result.has_tree()) {
    const bool automatic = !a.settings.contains("method") || a.settings.at("method") == "auto";
    const std::string reason = result.details().Text("method_reason");
    Note("method " + result.details().Text("method") + (automatic ? ": " + reason : ""));
    Note(RootAccount(result));
  }
  for (const Warning& warning : result.Warnings()) Warn(warning.text);
}

std::string OpenBranches(const Result& result, size_t most) {
  const api::Nodes nodes = result.estimate().Tree();
  const Clades clades(nodes);
  std::vector<std::string> open;
  if (result.details().Integer("root_open")) open.emplace_back("the root");
  const auto open_nodes = result.details().Integers("open_nodes");
  std::vector<int64_t> weakest_first(open_nodes.begin(), open_nodes.end());
  std::ranges::stable_sort(weakest_first, {}, [&](int64_t node) { return nodes.support[node]; });
  for (const int64_t node : weakest_first) {
    const bool named = open.size() < most;
    open.push_back(
        named ? clades.Label(static_cast<int>(node), 4) + " " + Fixed(nodes.support[node], 2) : "");
  }
  return Listed(open, most);
}

}  // namespace farris::cli
