// Makes a locus from the Newick text of a gene tree. Its tips are the locus's rows, so names, maps
// and filters apply to it as they do to an alignment.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "lib/base/status.h"
#include "lib/io/names/name_rule.h"
#include "lib/io/source/remarks.h"
#include "lib/locus/locus.h"

namespace farris {

// NEXUS's TRANSLATE: the name that each of a tree's tokens stands for.
using Translation = std::unordered_map<std::string, std::string>;

// What is known of a tree in a file. Each may be null.
struct TreeSource {
  uint64_t line = 1;
  const Translation* translation = nullptr;
  const NameRule* names = nullptr;
  Remarks* remarks = nullptr;
};

// Faults have no place yet.
absl::StatusOr<Locus> LocusFromNewick(std::string_view text, const TreeSource& source = {});

}  // namespace farris
