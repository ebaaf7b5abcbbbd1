// Gives out an alignment's loci one at a time: all of it, its charsets, or its windows.
#pragma once

#include <string>
#include <vector>

#include "lib/io/charset_loci.h"
#include "lib/io/formats/alignment.h"
#include "lib/io/read_options.h"
#include "lib/io/source/remarks.h"

namespace farris {

class Cutter {
 public:
  // `alignment` has passed its Check, and must last until done().
  absl::Status Start(const Alignment& alignment, const ReadOptions& options,
                     const std::string& file, Remarks& remarks);
  bool done() const { return alignment_ == nullptr; }
  Locus Next();

 private:
  absl::Status UseOwnCharsets(const Alignment& alignment, const std::string& file,
                              Remarks& remarks);
  Locus NextWindow();

  const Alignment* alignment_ = nullptr;
  std::vector<CharsetLocus> parts_;  // empty for the whole alignment
  size_t part_ = 0;
  int64_t window_ = 0;
  size_t run_ = 0;  // within the part
  uint64_t content_ = 0;
};

}  // namespace farris
