#include "lib/locus/locus.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <utility>

#include "lib/base/hash.h"

namespace farris {
namespace {

void SortRows(std::vector<Locus::Row>& rows) {
  const auto before = [](const Locus::Row& a, const Locus::Row& b) {
    const int order = a.taxon().compare(b.taxon());
    return order != 0 ? order < 0 : a.name < b.name;
  };
  if (!std::is_sorted(rows.begin(), rows.end(), before)) {
    std::sort(rows.begin(), rows.end(), before);
  }
}

uint64_t HashOfNames(const Locus::Row& row) { return HashText(row.name, HashText(row.taxon())); }

// Processors differ in the bits of a NaN.
uint64_t BitsOf(float value) { return std::isnan(value) ? 1 : std::bit_cast<uint32_t>(value); }

}  // namespace

const std::vector<Locus::Row> Locus::kNoRows;

Locus::Locus(std::vector<Row> rows, int64_t sites, std::vector<uint64_t> planes) : sites_(sites) {
  std::erase_if(rows, [&](const Row& row) {
    const uint64_t* known = planes.data() + row.offset + kKnown * words();
    return std::all_of(known, known + words(), [](uint64_t word) { return word == 0; });
  });
  SortRows(rows);
  hash_ = Scatter(sites_);
  for (const Row& row : rows) {
    const size_t size = kPlanes * words() * sizeof(uint64_t);
    hash_ = HashPair(hash_, HashOfNames(row));
    hash_ = HashPair(hash_, HashBytes(planes.data() + row.offset, size));
  }
  rows_ = std::make_shared<const std::vector<Row>>(std::move(rows));
  planes_ = std::make_shared<const std::vector<uint64_t>>(std::move(planes));
}

Locus::Locus(std::vector<Row> rows, const GeneTree& tree) : kind_(DataKind::kGeneTree) {
  for (size_t row = 0; row < rows.size(); ++row) rows[row].offset = row;
  SortRows(rows);
  std::vector<int32_t> new_row(rows.size());
  for (size_t row = 0; row < rows.size(); ++row) {
    new_row[std::exchange(rows[row].offset, 0)] = row;
    hash_ = HashPair(hash_, HashOfNames(rows[row]));
  }
  tree_ = std::make_shared<const GeneTree>(CanonicalTree(tree, new_row));
  for (const GeneTree::Node& node : tree_->nodes) {
    hash_ = HashPair(HashPair(hash_, node.parent), node.row);
    hash_ = HashPair(hash_, BitsOf(node.length) << 32 | BitsOf(node.support));
  }
  rows_ = std::make_shared<const std::vector<Row>>(std::move(rows));
  planes_ = std::make_shared<const std::vector<uint64_t>>();
}

Locus Locus::WithRows(std::vector<Row> rows) const {
  Locus made;
  if (tree_) {
    std::vector<int32_t> new_row(rows_->size(), GeneTree::kNone);
    for (size_t row = 0; row < rows.size(); ++row) new_row[rows[row].offset] = row;
    made = Locus(std::move(rows), CanonicalTree(*tree_, new_row));
  } else {
    const size_t size = kPlanes * words();
    std::vector<uint64_t> copied;
    copied.reserve(rows.size() * size);
    for (Row& row : rows) {
      const uint64_t* source = planes(std::exchange(row.offset, copied.size()));
      copied.insert(copied.end(), source, source + size);
    }
    made = Locus(std::move(rows), sites_, std::move(copied));
  }
  made.kind_ = kind_;
  made.name_ = name_;
  made.group_ = group_;
  return made;
}

Locus Locus::Without(std::span<const MaskedStretch> stretches) const {
  std::vector<uint64_t> planes = *planes_;
  for (const MaskedStretch& stretch : stretches) {
    uint64_t* const row = planes.data() + rows()[stretch.row].offset;
    for (size_t w = stretch.first / 64; w <= stretch.last / 64; ++w) {
      uint64_t within = ~uint64_t{0};
      if (w == stretch.first / 64) within &= ~uint64_t{0} << stretch.first % 64;
      if (w == stretch.last / 64) within &= ~uint64_t{0} >> (63 - stretch.last % 64);
      for (const Plane plane : {kLow, kHigh, kKnown}) row[plane * words() + w] &= ~within;
    }
  }
  Locus masked = *this;
  masked.planes_ = std::make_shared<const std::vector<uint64_t>>(std::move(planes));
  return masked;
}

Locus Locus::WithHash(uint64_t hash) const {
  Locus copy = *this;
  copy.hash_ = hash;
  return copy;
}

int64_t CountKnown(const uint64_t* planes, size_t words) {
  int64_t count = 0;
  for (const uint64_t word : std::span(planes + kKnown * words, words)) {
    count +=
        ~word ? std::popcount(word) : 64;  // most words are full, and this count is not inlined
  }
  return count;
}

std::string Locus::Letters(size_t row) const {
  const uint64_t* words_of = planes(row);
  std::string letters(sites_, 'N');
  for (int64_t s = 0; s < sites_; ++s) {
    const auto bit = [&](Plane plane) { return words_of[plane * words() + s / 64] >> s % 64 & 1; };
    letters[s] = "NNNNAGCT"[bit(kKnown) * 4 + bit(kHigh) * 2 + bit(kLow)];
  }
  return letters;
}

}  // namespace farris
