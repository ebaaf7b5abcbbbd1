// Gathers what the page shows, as JSON. The drawing is in web/.
#include "bindings/cli/report/report.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <span>
#include <string_view>

namespace farris::report {
namespace {

using Json = nlohmann::json;

constexpr char kPage[] =
#include "bindings/cli/report/page.inc"
    ;
constexpr std::string_view kDataMark = "@DATA@";

// Five significant digits keep the file small. NaN becomes null.
Json Reals(std::span<const double> values) {
  Json list = Json::array();
  for (const double value : values) {
    const double scale = std::pow(10.0, 4 - std::floor(std::log10(std::abs(value) + 1e-12)));
    list.push_back(std::round(value * scale) / scale);
  }
  return list;
}

Json Thousandths(std::span<const double> values) {
  Json list = Json::array();
  for (const double value : values) {
    list.push_back(std::isnan(value) ? Json() : Json(std::lround(value * 1000)));
  }
  return list;
}

template <typename T>
Json List(std::span<const T> values) {
  return std::vector<T>(values.begin(), values.end());
}

// The taxa from the top of the drawing to the bottom: at each node, the larger clade first.
std::vector<int> LadderOrder(const api::Nodes& tree, size_t taxa) {
  std::vector<std::vector<int>> children(tree.size());
  std::vector<size_t> below(tree.size());
  std::fill_n(below.begin(), taxa, 1);
  for (size_t node = 0; node + 1 < tree.size(); ++node) {
    children[tree.parent[node]].push_back(static_cast<int>(node));
    below[tree.parent[node]] += below[node];
  }
  std::vector<int> order;
  std::vector<int> stack = {static_cast<int>(tree.size()) - 1};
  while (!stack.empty()) {
    const int node = stack.back();
    stack.pop_back();
    std::vector<int>& next = children[node];
    if (next.empty()) order.push_back(node);
    std::stable_sort(next.begin(), next.end(), [&](int a, int b) { return below[a] > below[b]; });
    stack.insert(stack.end(), next.rbegin(), next.rend());
  }
  return order;
}

// [group, first row] for each run of rows, which takes a few numbers rather than one a taxon.
Json GroupRuns(std::span<const int64_t> groups, const std::vector<int>& order) {
  Json runs = Json::array();
  for (size_t row = 0; row < order.size(); ++row) {
    const int64_t group = groups[order[row]];
    if (row == 0 || group != groups[order[row - 1]]) runs.push_back(Json::array({group, row}));
  }
  return runs;
}

// Null for a branch that has no four groups round it.
Json Evidence(const api::Estimate& estimate, size_t node, const std::vector<int>& order) try {
  const api::Record branch = estimate.Branch(node);
  Json evidence;
  evidence["runs"] = GroupRuns(branch.Integers("taxon_groups"), order);
  evidence["locus_votes"] = List(branch.Integers("locus_votes"));
  for (const char* key : {"scores", "errors", "supports", "bin_edges"}) {
    evidence[key] = Reals(branch.Reals(key));
  }
  for (const char* key : {"before", "after"}) evidence[key] = Thousandths(branch.Reals(key));
  return evidence;
} catch (const api::Error& error) {
  if (error.status() != FARRIS_INVALID_ARGUMENT) throw;
  return nullptr;
}

Json Data(const api::Estimate& estimate, const SupportHistory& history, const Run& run) {
  Json data;
  data["version"] = farris_version();
  data["command"] = run.command;
  data["options"] = run.options;
  data["notes"] = run.notes;
  data["live"] = run.live;

  const api::Record record = estimate.Describe();
  for (const char* key : {"newick", "method", "method_reason", "root_source"}) {
    data[key] = record.Text(key);
  }
  for (const char* key : {"loci", "sites", "reservoir_held", "settled"}) {
    data[key] = record.Integer(key);
  }
  for (const char* key : {"root_nodes", "open_nodes", "taxon_loci", "taxon_sites"}) {
    data[key] = List(record.Integers(key));
  }
  for (const char* key : {"root_supports", "heights"}) data[key] = Reals(record.Reals(key));
  data["root_support"] = record.Real("root_support");
  data["taxon_names"] = record.Strings("taxon_names");
  data["warnings"] = run.warnings;
  for (const std::string& warning : record.Strings("warnings")) {
    if (std::find(run.warnings.begin(), run.warnings.end(), warning) != run.warnings.end())
      continue;
    data["warnings"].push_back(warning);
  }

  const api::Nodes tree = estimate.Tree();
  const std::vector<int> order = LadderOrder(tree, record.Integer("taxa"));
  data["order"] = order;
  data["parent"] = List(tree.parent);
  data["length"] = Reals(tree.length);
  data["support"] = Reals(tree.support);

  Json& evidence = data["evidence"] = Json::object();
  for (size_t node = order.size(); node + 1 < tree.size(); ++node) {
    if (std::isnan(tree.support[node])) continue;
    evidence[std::to_string(node)] = Evidence(estimate, node, order);
  }
  Json& points = data["history"] = Json::array();
  for (const SupportHistory::Point& point : history.Of(tree)) {
    Json& entry = points.emplace_back();
    entry["loci"] = point.loci;
    entry["support"] = Thousandths(std::span(point.support).subspan(order.size()));
  }
  return data;
}

}  // namespace

std::string Html(const api::Estimate& estimate, const SupportHistory& history, const Run& run) {
  const std::string json =
      Data(estimate, history, run).dump(-1, ' ', false, Json::error_handler_t::replace);
  const std::string_view page(kPage, sizeof kPage - 1);
  const size_t mark = page.find(kDataMark);
  std::string html(page.substr(0, mark));
  html.reserve(page.size() + json.size());
  // Without "<", no name can end the script element that holds the data.
  for (const char c : json) {
    if (c == '<') {
      html += "\\u003c";
    } else {
      html += c;
    }
  }
  html += page.substr(mark + kDataMark.size());
  return html;
}

}  // namespace farris::report
