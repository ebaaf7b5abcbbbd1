// Parses the definitions of charsets, such as "gene1 = 1-300 401-500\3", and collects them.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "lib/io/partitions/partitions.h"

namespace farris {

// What follows the keyword of a NEXUS command that defines a set: "* name (options) = sites".
struct SetDefinition {
  bool is_default = false;  // it has the "*"
  std::string name;
  std::string matrix;  // the title that Mesquite gives as "(CHARACTERS = title)"
  std::string sites;   // as ranges, even if it was written as a VECTOR of 0 and 1
};
absl::StatusOr<SetDefinition> ParseSetDefinition(std::string_view arguments);

// Faults have no place yet.
class CharsetList {
 public:
  // `sites` is like "1-300, 302-.\3 17", and may name earlier charsets.
  absl::Status Add(std::string name, std::string_view sites, uint64_t line);
  // What follows NEXUS's keyword: "name = sites".
  absl::Status AddCommand(std::string_view arguments, uint64_t line);
  // The ranges in `sites`, for a set that is not itself a charset. There may be none.
  absl::StatusOr<std::vector<SiteRange>> RangesOf(std::string name, std::string_view sites);

  std::vector<Charset> Take();

 private:
  absl::Status TakeDataType(std::string_view& sites, const std::string& name) const;
  absl::Status AddRanges(std::string_view& sites, Charset& charset);

  std::vector<Charset> charsets_;
  std::unordered_map<std::string, size_t> index_;  // by name in lower case
  size_t ranges_ = 0;
};

}  // namespace farris
