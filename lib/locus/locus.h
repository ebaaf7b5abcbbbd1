// One alignment, bit-packed, in a form that does not depend on how its file was laid out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace farris {

constexpr int kMaxTaxa = 4096;  // in an engine, and rows in a locus
constexpr int64_t kMaxSites = 100'000'000;

// A row is three planes of Words(sites) words each, in this order. Site s is bit s % 64 of word
// s / 64. As (high, low), A is 00, G 01, C 10 and T 11, so a transversion flips `high`. Where a
// site is missing, and past the last site, all three planes are zero.
enum Plane { kLow, kHigh, kKnown, kPlanes };

constexpr size_t Words(int64_t sites) { return static_cast<size_t>((sites + 63) / 64); }

// The known sites of the row at `planes`.
int64_t CountKnown(const uint64_t* planes, size_t words);

class Locus {
 public:
  struct Row {
    std::string name;     // the individual
    std::string species;  // empty unless a map gave one
    size_t offset = 0;    // of its planes, in words

    const std::string& taxon() const { return species.empty() ? name : species; }
  };

  Locus() = default;
  // Drops rows with no known site, and sorts the rest by taxon, then name. Names must differ.
  Locus(std::vector<Row> rows, int64_t sites, std::vector<uint64_t> planes);

  const std::vector<Row>& rows() const { return rows_; }
  int64_t sites() const { return sites_; }
  size_t words() const { return Words(sites_); }
  const uint64_t* planes(size_t row) const { return planes_.data() + rows_[row].offset; }
  int64_t KnownSites(size_t row) const { return CountKnown(planes(row), words()); }
  std::string Letters(size_t row) const;  // ACGT, and N for missing

  // Of the taxa, the names and the bases; not of the group.
  uint64_t hash() const { return hash_; }

  // Loci that are not independent share a group, and so a block of the resampling.
  void set_group(std::optional<uint64_t> group) { group_ = group; }
  std::optional<uint64_t> group() const { return group_; }

 private:
  std::vector<Row> rows_;
  int64_t sites_ = 0;
  std::vector<uint64_t> planes_;
  uint64_t hash_ = 0;
  std::optional<uint64_t> group_;
};

}  // namespace farris
