// The sites and rows that a NEXUS file itself leaves out of a matrix: by ELIMINATE, by the default
// EXSET, and by the "exclude" and "delete" commands of PAUP and MrBayes and their opposites.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/status.h"
#include "lib/io/formats/alignment.h"
#include "lib/io/partitions/charset_list.h"
#include "lib/io/source/remarks.h"

namespace farris {

// For one matrix, which has been read. Faults have no place yet.
class NexusExclusions {
 public:
  static bool IsCommand(std::string_view keyword);
  // `taxa` are the names in the order in which the file numbers them.
  absl::Status Obey(const std::string& keyword, std::string_view arguments, int64_t sites,
                    const std::vector<std::string>& taxa, CharsetList& charsets);
  // For any other command. A script that excludes other things for each analysis is not obeyed.
  void Pass(std::string_view keyword);
  void Apply(Alignment& alignment, const std::string& file, Remarks& remarks);

 private:
  absl::Status Mark(std::span<const SiteRange> ranges, int64_t sites, bool value,
                    std::vector<bool>& marks);
  absl::Status Exclude(const std::string& keyword, std::string_view arguments, int64_t sites,
                       CharsetList& charsets);
  absl::StatusOr<std::vector<size_t>> TaxaIn(std::string_view list,
                                             const std::vector<std::string>& taxa, int depth);
  absl::Status Delete(bool deletes, std::string_view arguments,
                      const std::vector<std::string>& taxa);

  std::vector<bool> eliminated_;  // by site; these cannot be brought back
  std::vector<bool> excluded_;
  std::map<std::string, std::vector<SiteRange>> exsets_;  // by name in lower case
  std::map<std::string, std::string> taxsets_;            // their lists, not yet read
  std::map<size_t, std::string> deleted_;                 // by the taxon's number
  std::vector<bool> by_exset_;                            // excluded_, as the default EXSET left it
  bool has_analysis_ = false;
  bool varies_ = false;  // something was excluded or brought back after an analysis
  int64_t steps_ = 0;
};

}  // namespace farris
