#include "lib/engine/options/state_options.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "lib/base/diagnostic.h"
#include "lib/base/text.h"

#include <algorithm>
#include <span>
#include <utility>

namespace farris {
namespace {

absl::Status Clash(const std::string& key, const std::string& ours, const std::string& theirs) {
  return Conflict(absl::StrCat("the option ", OptionMention(key),
                               " must agree for all the loci, but ", ours,
                               " for those counted so far and ", theirs, " for the others"));
}

// Where there was no map, each taxon stood for itself.
SpeciesMap MapInEffect(const StateOptions& state_options, const std::vector<std::string>& taxa) {
  SpeciesMap map = state_options.read.map;
  if (map.empty()) {
    for (const std::string& taxon : taxa) map.emplace(taxon, taxon);
  }
  return map;
}

// A checkpoint names these options only where they were set.
std::vector<std::string> IfSet(bool is_set, std::string value) {
  return is_set ? std::vector{std::move(value)} : std::vector<std::string>();
}

template <typename Choice>
std::vector<std::string> UnlessAuto(Choice choice, std::span<const char* const> names) {
  return IfSet(choice != Choice::kAuto, names[static_cast<int>(choice)]);
}

// These say how files are to be understood, which may differ from one batch to the next.
bool MayDiffer(std::string_view key) {
  return key == "store_bytes" || key == "alphabet" || key == "layout" || key == "support_scale";
}

}  // namespace

std::vector<StateOptions::Option> StateOptions::Options() const {
  return {{"reservoir_loci", {absl::StrCat(reservoir.loci)}},
          {"reservoir_bytes", {absl::StrCat(reservoir.bytes)}},
          {"exclude", read.exclude},
          {"min_taxa", {absl::StrCat(read.min_taxa)}},
          {"min_sites", {absl::StrCat(read.min_sites)}},
          {"window", {absl::StrCat(read.window)}},
          {"names", {read.names.Text()}},
          {"gene_tree_bytes", {absl::StrCat(reservoir.gene_tree_bytes)}},
          {"store_bytes", {absl::StrCat(store_bytes)}},
          {"alphabet", UnlessAuto(read.alphabet, kAlphabetChoiceNames)},
          {"paralogs", IfSet(read.paralogs, "true")},
          {"layout", UnlessAuto(read.layout, kLayoutNames)},
          {"align", UnlessAuto(read.align, kAlignNames)},
          {"sequences", IfSet(!read.sequences.empty(), read.sequences)},
          {"support_scale",
           IfSet(read.support_scale > 0, absl::StrFormat("%.17g", read.support_scale))}};
}

size_t StateOptions::Memory() const {
  constexpr size_t kNode = 4 * sizeof(void*) + sizeof(SpeciesMap::value_type);
  size_t bytes = sizeof(StateOptions);
  for (const auto& [name, species] : read.map) bytes += kNode + name.size() + species.size();
  return bytes;
}

absl::StatusOr<StateOptions> JoinStateOptions(const StateOptions& ours,
                                              const std::vector<std::string>& our_taxa,
                                              const StateOptions& theirs,
                                              const std::vector<std::string>& their_taxa) {
  StateOptions joined = ours;
  joined.store_bytes = std::max(ours.store_bytes, theirs.store_bytes);
  joined.read.alphabet = std::max(ours.read.alphabet, theirs.read.alphabet);
  joined.read.layout = std::max(ours.read.layout, theirs.read.layout);
  joined.read.support_scale = std::max(ours.read.support_scale, theirs.read.support_scale);
  if (joined.read.names.is_auto()) joined.read.names = theirs.read.names;
  const std::vector<StateOptions::Option> first = joined.Options(), second = theirs.Options();
  for (size_t i = 0; i < first.size(); ++i) {
    if (first[i].values == second[i].values || MayDiffer(first[i].key)) continue;
    if (first[i].key == "names" && theirs.read.names.is_auto()) continue;
    const auto shown = [](const StateOptions::Option& option) {
      return option.values.empty() ? "not set" : Quoted(absl::StrJoin(option.values, ","));
    };
    return Clash(first[i].key, "it is " + shown(first[i]), shown(second[i]));
  }
  if (ours.read.map == theirs.read.map) return joined;
  joined.read.map = MapInEffect(ours, our_taxa);
  for (const auto& [individual, species] : MapInEffect(theirs, their_taxa)) {
    const std::string& held = joined.read.map.emplace(individual, species).first->second;
    if (held != species) {
      return Clash("map", absl::StrCat("'", individual, "' belongs to '", held, "'"),
                   absl::StrCat("to '", species, "'"));
    }
  }
  return joined;
}

absl::StatusOr<RevisedOptions> ReviseStateOptions(StateOptions saved,
                                                  const std::vector<std::string>& taxa,
                                                  const StateOptions& asked) {
  bool change_loci = std::exchange(saved.read.exclude, asked.read.exclude) != asked.read.exclude;
  saved.store_bytes = asked.store_bytes;
  saved.read.alphabet = asked.read.alphabet;
  saved.read.layout = asked.read.layout;
  saved.read.support_scale = asked.read.support_scale;
  if (!asked.read.map.empty()) saved.read.map = MapInEffect(saved, taxa);
  if (saved.read.map.empty()) saved.read.map = asked.read.map;
  if (saved.read.map != asked.read.map) {
    for (const auto& [individual, species] : asked.read.map) {
      if (saved.read.map.emplace(individual, species).first->second == species) continue;
      saved.read.map[individual] = species;
      change_loci = true;
    }
  }
  FARRIS_ASSIGN(StateOptions joined, JoinStateOptions(saved, taxa, asked, {}));
  return RevisedOptions{std::move(joined), change_loci && !taxa.empty()};
}

}  // namespace farris
