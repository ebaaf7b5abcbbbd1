// Where parsimony puts a locus's changes on a tree: the starting point of its likelihood.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "lib/base/table.h"
#include "lib/gene_tree/letter_sets.h"
#include "lib/tree/tree.h"

namespace farris {

// Variable sites are classed by their number of changes: 1, 2, 3, 4, 5-6, 7-9, and more.
constexpr int kRateClasses = 7;

struct Changes {
  struct Word {
    size_t index;                                 // in the rows' planes
    std::array<uint64_t, kRateClasses> of_class;  // its sites in each
  };

  // Of every `stride`th word of the rows.
  void Count(std::span<const uint64_t* const> rows, size_t words, size_t stride, const Tree& tree,
             const Traversal& traversal, Alphabet alphabet = Alphabet::kDna);
  // Of all words, but it fills only `on_edge`.
  void CountOnEdges(std::span<const uint64_t* const> rows, size_t words, const Tree& tree,
                    const Traversal& traversal, Alphabet alphabet = Alphabet::kDna);

  std::vector<Word> words;
  std::vector<uint32_t> on_edge;  // by the node below it
  std::array<uint32_t, kRateClasses> class_sites{};
  std::array<uint64_t, kRateClasses> class_changes{};
  uint64_t squared_changes = 0;                // summed over sites
  std::array<uint32_t, kResidues> constant{};  // the sites that have only this letter
  std::array<uint64_t, kResidues> letters{};   // over all rows

  Arena sets;  // scratch, by node
};

}  // namespace farris
