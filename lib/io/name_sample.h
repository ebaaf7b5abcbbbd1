// What the first loci show about their headers, for the name rule "auto".
#pragma once

#include <string>
#include <vector>

#include "lib/io/read_options.h"
#include "lib/locus/locus.h"

namespace farris {

class NameSample {
 public:
  static constexpr size_t kEnough = 32;

  void Add(const Locus& locus);
  size_t size() const { return loci_.size(); }

  // Whether a few loci already settle it, for a pipe that cannot wait for more.
  bool IsClear(const SpeciesMap& map) const;
  // "whole" or "first-word"; still "auto" if there are too few loci to tell.
  NameRule Choose(const SpeciesMap& map) const;
  // Refuses names that do not recur from locus to locus, if another rule would make them.
  absl::Status CheckRecurrence(const SpeciesMap& map) const;

 private:
  struct Outcome {
    size_t names = 0;      // different ones
    size_t recurring = 0;  // in more than one locus
    size_t letters = 0;
    bool clash = false;  // two rows of a locus come to one name
    bool mapped = true;  // the map has them all

    size_t lone() const { return names - recurring; }
    bool recurs() const { return 2 * recurring >= names; }
  };

  Outcome Try(const NameRule& rule, const SpeciesMap& map) const;

  std::vector<std::vector<std::string>> loci_;
  bool has_spaces_ = false;
};

}  // namespace farris
