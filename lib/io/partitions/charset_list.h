// Parses the definitions of charsets, such as "gene1 = 1-300 401-500\3", and collects them.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "lib/io/partitions/partitions.h"

namespace farris {

// Faults have no place yet.
class CharsetList {
 public:
  // `sites` is like "1-300, 302-.\3 17", and may name earlier charsets.
  absl::Status Add(std::string name, std::string_view sites, uint64_t line);
  // What follows NEXUS's keyword: "name = sites".
  absl::Status AddCommand(std::string_view arguments, uint64_t line);

  std::vector<Charset> Take();

 private:
  absl::Status AddRanges(std::string_view& sites, Charset& charset);

  std::vector<Charset> charsets_;
  std::map<std::string, size_t> index_;  // by name in lower case
  size_t ranges_ = 0;
};

}  // namespace farris
