#include "bindings/cli/json.h"

#include <nlohmann/json.hpp>

#include "bindings/cli/clades.h"

namespace farris::cli {
namespace {

using Json = nlohmann::ordered_json;

// Raised only if a key changes its meaning. New keys leave it as it is.
constexpr int kJsonFormat = 1;

// NaN becomes null, and bytes that are not UTF-8 become U+FFFD.
std::string Dump(const Json& json, JsonLayout layout) {
  const int indent = layout == JsonLayout::kIndented ? 2 : -1;
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

template <typename Range>
Json ArrayOf(const Range& values) {
  Json array = Json::array();
  for (const auto& value : values) array.push_back(value);
  return array;
}

Json Field(const api::Record& record, const char* key) {
  const api::Record::Shape shape = record.ShapeOf(key);
  const Json values = shape.type == FARRIS_INTEGER ? ArrayOf(record.Integers(key))
                      : shape.type == FARRIS_REAL  ? ArrayOf(record.Reals(key))
                                                   : ArrayOf(record.Texts(key));
  return shape.is_list ? values : values.at(0);
}

Json Branch(const Clades& clades, int64_t node, double support) {
  Json branch;
  branch["taxa"] = ArrayOf(clades.SmallerSide(static_cast<int>(node)));
  branch["support"] = support;
  return branch;
}

void AddTreeLists(const Result& result, Json& json) {
  const api::Record& details = result.details();
  const api::Nodes nodes = result.estimate().Tree();
  const Clades clades(nodes);
  const auto places = details.Integers("root_nodes");
  for (size_t i = 0; i < places.size(); ++i) {
    json["root_places"].push_back(Branch(clades, places[i], details.Reals("root_supports")[i]));
  }
  for (const int64_t node : details.Integers("open_nodes")) {
    json["open_branches"].push_back(Branch(clades, node, nodes.support[node]));
  }
  const auto names = details.Texts("taxon_names");
  for (size_t i = 0; i < names.size(); ++i) {
    Json taxon;
    taxon["name"] = names[i];
    taxon["loci"] = details.Integers("taxon_loci")[i];
    taxon["sites"] = details.Integers("taxon_sites")[i];
    taxon["height"] = details.Reals("heights")[i];
    json["by_taxon"].push_back(std::move(taxon));
  }
}

}  // namespace

std::string ResultJson(const Result& result, JsonLayout layout) {
  const auto detail = [&](const char* key) {
    return result.has_tree() ? Field(result.details(), key) : Json();
  };
  Json json;
  json["format_version"] = kJsonFormat;
  json["farris_version"] = farris_version();
  for (const char* key : {"newick", "method", "method_reason"}) json[key] = detail(key);
  for (const char* key : {"loci", "taxa", "sites"}) json[key] = result.state().Integer(key);
  json["skipped"] = result.reading.skipped;
  json["skipped_inputs"] = ArrayOf(result.reading.skipped_messages);
  for (const char* key : {"root_support", "root_source"}) json[key] = detail(key);
  json["settled"] = result.settled();
  json["root_open"] = !result.has_tree() || result.details().Integer("root_open") != 0;
  for (const char* key :
       {"warnings", "warning_kinds", "root_places", "open_branches", "by_taxon"}) {
    json[key] = Json::array();
  }
  for (const Warning& warning : result.Warnings()) {
    json["warnings"].push_back(warning.text);
    json["warning_kinds"].push_back(warning.kind);
  }
  if (result.has_tree()) AddTreeLists(result, json);
  return Dump(json, layout);
}

std::string RecordJson(const api::Record& record) {
  Json json;
  json["format_version"] = kJsonFormat;
  for (const char* key : record.Keys()) json[key] = Field(record, key);
  return Dump(json, JsonLayout::kIndented);
}

}  // namespace farris::cli
