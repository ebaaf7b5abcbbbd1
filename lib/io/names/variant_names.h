// Finds names that seem to be another name with a suffix, as "Gallus.main" is "Gallus" in the loci
// where it has gene copies. Such a name never shares a locus with the plain one, whereas a second
// individual would. This is judged on all the loci, so it also finds what a sample of them misses.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "lib/base/diagnostic.h"
#include "lib/io/names/name_rule.h"

namespace farris {

struct NameUse {
  std::string_view name;
  uint64_t loci = 0;
  bool met_stem = false;  // it has been in a locus with a name that it starts with
};

// A warning that shows the rule to give in place of `rule`. `names` are sorted.
std::optional<Diagnostic> FindVariantNames(std::span<const NameUse> names, uint64_t loci,
                                           const NameRule& rule);

}  // namespace farris
