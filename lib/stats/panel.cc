#include "lib/stats/panel.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "lib/base/hash.h"

namespace farris {
namespace {

using HashedTriple = std::pair<uint64_t, Triple>;

// A triple's hash is the sum of its names' hashes, so the third members that keep it under `limit`
// are a run of the sorted hashes, found by bisection instead of by trying every triple.
std::vector<HashedTriple> TriplesUnder(const std::vector<std::pair<uint64_t, uint16_t>>& hashed,
                                       uint64_t limit) {
  std::vector<HashedTriple> found;
  for (size_t i = 2; i < hashed.size(); ++i) {
    for (size_t j = 1; j < i; ++j) {
      const uint64_t two = hashed[i].first + hashed[j].first;
      const auto lowest = std::lower_bound(hashed.begin(), hashed.begin() + j,
                                           std::pair<uint64_t, uint16_t>(-two, 0));
      for (size_t step = 0; step < j; ++step) {
        const auto& third = hashed[(lowest - hashed.begin() + step) % j];
        if (two + third.first > limit) break;
        Triple triple = {hashed[i].second, hashed[j].second, third.second};
        std::sort(triple.begin(), triple.end(), std::greater<>());
        found.emplace_back(two + third.first, triple);
      }
    }
  }
  return found;
}

}  // namespace

std::vector<Triple> ChoosePanel(const Taxa& taxa, size_t size) {
  const auto count = static_cast<uint16_t>(taxa.size());
  const double triples = TripleCount(count);
  std::vector<Triple> panel;
  if (triples <= size) {
    for (uint16_t x = 0; x < count; ++x) {
      for (uint16_t y = 0; y < x; ++y) {
        for (uint16_t z = 0; z < y; ++z) panel.push_back({x, y, z});
      }
    }
    return panel;
  }
  std::vector<std::pair<uint64_t, uint16_t>> hashed;
  hashed.reserve(count);
  for (uint16_t taxon = 0; taxon < count; ++taxon)
    hashed.emplace_back(HashText(taxa[taxon]), taxon);
  std::sort(hashed.begin(), hashed.end());
  std::vector<HashedTriple> found;
  for (double share = 1.1 * size / triples; found.size() < size;) {
    found = TriplesUnder(hashed, share < 1 ? static_cast<uint64_t>(share * 0x1p64) : UINT64_MAX);
    share *= 2;
  }
  std::nth_element(found.begin(), found.begin() + size - 1, found.end());
  for (size_t i = 0; i < size; ++i) panel.push_back(found[i].second);
  std::sort(panel.begin(), panel.end());
  return panel;
}

Panel::Panel(const Taxa& taxa, size_t most)
    : triples_(ChoosePanel(taxa, most)), in_locus_(taxa.size()) {
  using Pair = std::array<uint16_t, 2>;
  for (const auto [x, y, z] : triples_) pairs_.insert(pairs_.end(), {{y, z}, {x, z}, {x, y}});
  std::sort(pairs_.begin(), pairs_.end());
  pairs_.erase(std::unique(pairs_.begin(), pairs_.end()), pairs_.end());
  const auto number = [&](Pair pair) -> uint32_t {
    return std::lower_bound(pairs_.begin(), pairs_.end(), pair) - pairs_.begin();
  };
  for (const auto [x, y, z] : triples_)
    sides_.push_back({number({y, z}), number({x, z}), number({x, y})});
}

size_t Panel::Find(const Triple& triple) const {
  const auto found = std::lower_bound(triples_.begin(), triples_.end(), triple);
  return found != triples_.end() && *found == triple ? found - triples_.begin() : size();
}

}  // namespace farris
