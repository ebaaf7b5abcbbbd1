// The triples of taxa whose sums are kept.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace farris {

using Triple = std::array<uint16_t, 3>;  // descending

constexpr size_t kFullPanelTaxa = 64;
constexpr size_t kPanelSize = kFullPanelTaxa * (kFullPanelTaxa - 1) * (kFullPanelTaxa - 2) / 6;

// Every triple up to 64 taxa; with more, the kPanelSize with the lowest hashes of their names, so
// that a triple which leaves as taxa arrive never returns. Sorted.
std::vector<Triple> ChoosePanel(const std::vector<std::string>& taxa);

}  // namespace farris
