// Stacks writes every locus into one FASTA file, under headers such as
// "CLocus_12_Sample_3_Locus_7_Allele_0 [Gallus; chr1, 500, +]".
#pragma once

#include <optional>
#include <string_view>

namespace farris {

struct StacksHeader {
  std::string_view locus;   // "CLocus_12"
  std::string_view sample;  // "Gallus", or "Sample_3" if there are no brackets
  std::string_view allele;  // "0"
};

// Nothing if `header` is of another form.
std::optional<StacksHeader> ParseStacksHeader(std::string_view header);

}  // namespace farris
