// Users' text and numbers, made fit to show.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace farris::cli {

// Control characters and bytes that are not UTF-8 become \xNN, so that a name can neither drive
// the terminal nor break a line or a column.
std::string Printable(std::string_view text);

std::string Fixed(double value, int decimals);
// "1 locus", "2 loci".
std::string Counted(int64_t count, const char* one, const char* many);
inline std::string Loci(int64_t count) { return Counted(count, "locus", "loci"); }
inline std::string Taxa(int64_t count) { return Counted(count, "taxon", "taxa"); }
// "A, B, C and 4 more".
std::string Listed(const std::vector<std::string>& items, size_t most);

}  // namespace farris::cli
