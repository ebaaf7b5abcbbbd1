#include "lib/simulate/species_tree.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <optional>
#include <string_view>
#include <utility>

#include "lib/base/hash.h"
#include "lib/locus/locus.h"

namespace farris {
namespace {

constexpr double kNoLength = std::numeric_limits<double>::quiet_NaN();
// Far past saturation, and small enough that no sum of products of lengths and rates overflows.
constexpr double kLargest = 1e12;
constexpr double kWidestSpread = 5;

bool Within(double value, double low, double high) { return value >= low && value <= high; }

std::string Digits(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

// To four significant digits, so that a drawn tree is easy to read and survives being written.
double Rounded(double value) {
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, 4)
          .ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

// Log-normal, with mean 1.
double DrawFactor(double spread, Random& random) {
  const double radius = std::sqrt(-2 * std::log(random.Uniform()));
  const double normal = radius * std::cos(2 * std::numbers::pi * random.Uniform());
  return std::exp(spread * normal - spread * spread / 2);
}

// A Yule tree, but half of each wait between speciations is fixed. Otherwise most trees would have
// a branch too short for any modest number of loci.
RootedTree DrawSpeciesTree(int taxa, double height, Random& random) {
  const int nodes = 2 * taxa - 1;
  RootedTree tree = {std::vector<int32_t>(nodes, -1),
                     std::vector<std::string>(nodes),
                     std::vector<double>(nodes, kNoLength),
                     std::vector<double>(nodes, kNoLength),
                     {}};
  const size_t width = std::to_string(taxa).size();  // so that the names sort as numbers
  for (int leaf = 0; leaf < taxa; ++leaf) {
    const std::string number = std::to_string(leaf + 1);
    tree.name[leaf] = std::string("t").append(width - number.size(), '0').append(number);
  }
  std::vector<double> age(nodes, 0);
  std::vector<int> alive(taxa);
  std::iota(alive.begin(), alive.end(), 0);
  for (int node = taxa; node < nodes; ++node) {
    age[node] =
        age[node - 1] + (1 - std::log(random.Uniform())) / static_cast<double>(alive.size());
    for (int child = 0; child < 2; ++child) {
      std::swap(alive[random.Below(alive.size())], alive.back());
      tree.parent[alive.back()] = node;
      alive.pop_back();
    }
    alive.push_back(node);
  }
  for (int node = 0; node < nodes - 1; ++node) {
    tree.length[node] = Rounded((age[tree.parent[node]] - age[node]) / age.back() * height);
  }
  return tree;
}

absl::Status CheckNumbers(const SimulatorOptions& options) {
  if (!options.species_tree.empty() && (options.taxa || options.height)) {
    return InvalidArgument(
        "taxa and height shape a random tree, so they cannot go with a species "
        "tree");
  }
  if (options.taxa && (*options.taxa < 3 || *options.taxa > kMaxTaxa)) {
    return InvalidArgument("taxa must be from 3 to " + std::to_string(kMaxTaxa));
  }
  if (options.height && !(*options.height > 0 && *options.height <= kLargest)) {
    return InvalidArgument("height must be above 0 and at most " + Digits(kLargest));
  }
  if (!(options.rate > 0 && options.rate <= kLargest)) {
    return InvalidArgument("rate must be above 0 and at most " + Digits(kLargest));
  }
  if (options.rate_spread && !Within(*options.rate_spread, 0, kWidestSpread)) {
    return InvalidArgument("the spread of rates must be from 0 to " + Digits(kWidestSpread));
  }
  return absl::OkStatus();
}

// The value of `rate` in a comment such as "&height=2,rate=0.01".
std::optional<std::string_view> FindRate(std::string_view note) {
  constexpr std::string_view kBreaks = "&,:[] \t\r\n";
  constexpr std::string_view kKey = "rate";
  for (size_t at = note.find(kKey); at != std::string_view::npos; at = note.find(kKey, at + 1)) {
    if (at > 0 && kBreaks.find(note[at - 1]) == std::string_view::npos) continue;
    const size_t equals = note.find_first_not_of(' ', at + kKey.size());
    if (equals == std::string_view::npos || note[equals] != '=') continue;
    const size_t start = std::min(note.find_first_not_of(' ', equals + 1), note.size());
    return note.substr(start, note.find_first_of(kBreaks, start) - start);
  }
  return std::nullopt;
}

// In words that let a user find the branch in their tree.
std::string NameBranch(const RootedTree& tree, int node) {
  if (node == tree.size() - 1) return "the root";
  const std::vector<std::vector<int>> children = tree.Children();
  const auto leaf_below = [&](int at) {
    while (!children[at].empty()) at = children[at].front();
    return "'" + tree.name[at] + "'";
  };
  const std::vector<int>& below = children[node];
  if (below.empty()) return "the branch to " + leaf_below(node);
  if (below.size() == 1) return "a branch above " + leaf_below(node);
  return "the branch above the ancestor of " + leaf_below(below[0]) + " and " +
         leaf_below(below[1]);
}

absl::Status BadTree(const std::string& why) { return InvalidArgument("species tree: " + why); }

absl::StatusOr<std::vector<int>> SortedLeaves(const RootedTree& tree) {
  const std::vector<std::vector<int>> children = tree.Children();
  std::vector<int> leaves;
  for (int node = 0; node < tree.size(); ++node) {
    if (!children[node].empty()) continue;
    const std::string& name = tree.name[node];
    if (std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < 32 || c == 127; })) {
      return BadTree("the name of taxon " + std::to_string(leaves.size() + 1) +
                     " holds a control character");
    }
    leaves.push_back(node);
  }
  if (leaves.size() < 3 || leaves.size() > kMaxTaxa) {
    return BadTree("it needs from 3 to " + std::to_string(kMaxTaxa) + " taxa, and has " +
                   std::to_string(leaves.size()));
  }
  std::sort(leaves.begin(), leaves.end(),
            [&](int a, int b) { return tree.name[a] < tree.name[b]; });
  return leaves;
}

absl::Status CheckLengths(const RootedTree& tree) {
  for (int node = 0; node < tree.size() - 1; ++node) {
    if (std::isnan(tree.length[node])) {
      return BadTree(NameBranch(tree, node) + " has no length; give one in coalescent units");
    }
    if (!Within(tree.length[node], 0, kLargest)) {
      return BadTree("the length of " + NameBranch(tree, node) + " must be from 0 to " +
                     Digits(kLargest) + ", not " + Digits(tree.length[node]));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<double> ParseRate(std::string_view text, const RootedTree& tree, int node) {
  double rate = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), rate);
  if (error == std::errc() && end == text.data() + text.size() && rate > 0 && rate <= kLargest) {
    return rate;
  }
  return BadTree("the rate of " + NameBranch(tree, node) +
                 " must be a number above 0, as in [&rate=0.01]");
}

}  // namespace

absl::StatusOr<SpeciesTree> SpeciesTree::Make(const SimulatorOptions& options) {
  FARRIS_TRY(CheckNumbers(options));
  Random random(HashText("species tree", options.seed));
  const bool drawn = options.species_tree.empty();
  // A drawn tree is parsed too, so that giving its text back yields the same loci.
  const std::string text =
      drawn ? WriteNewick(DrawSpeciesTree(options.taxa.value_or(SimulatorOptions::kDefaultTaxa),
                                          options.height.value_or(SimulatorOptions::kDefaultHeight),
                                          random))
            : options.species_tree;
  absl::StatusOr<RootedTree> parsed = ParseNewick(text);
  if (!parsed.ok()) return BadTree(std::string(parsed.status().message()));

  SpeciesTree species;
  RootedTree& shape = species.shape = *std::move(parsed);
  FARRIS_ASSIGN(species.leaves, SortedLeaves(shape));
  FARRIS_TRY(CheckLengths(shape));
  shape.length.back() = kNoLength;
  shape.note.resize(shape.size());

  const double spread =
      options.rate_spread.value_or(drawn ? SimulatorOptions::kDefaultRateSpread : 0);
  species.rate.assign(shape.size(), options.rate);
  for (int node = 0; node < shape.size(); ++node) {
    if (const auto given = FindRate(shape.note[node])) {
      FARRIS_ASSIGN(species.rate[node], ParseRate(*given, shape, node));
    } else if (spread > 0) {
      species.rate[node] = Rounded(options.rate * DrawFactor(spread, random));
    }
  }
  shape.note.clear();
  return species;
}

std::string SpeciesTree::NewickWithRates() const {
  RootedTree tree = shape;
  for (const double value : rate) tree.note.push_back("&rate=" + Digits(value));
  return WriteNewick(tree);
}

std::string SpeciesTree::NewickInSubstitutions() const {
  RootedTree tree = shape;
  for (int node = 0; node < tree.size(); ++node) tree.length[node] *= rate[node];
  return WriteNewick(tree);
}

}  // namespace farris
