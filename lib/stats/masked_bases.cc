#include "lib/stats/masked_bases.h"

namespace farris {

uint64_t MaskedBases::total() const {
  uint64_t bases = 0;
  for (const Amount& amount : by_taxon_) bases += amount.bases;
  return bases;
}

void MaskedBases::Add(const PlacedLocus& placed) {
  const LocusSummary& summary = placed.summary;
  if (summary.masked.empty()) return;
  for (int taxon = 0; taxon < summary.taxa(); ++taxon) {
    const uint64_t bases = summary.MaskedIn(summary.first_row[taxon], summary.first_row[taxon + 1]);
    by_taxon_[placed.taxon[taxon]] += {bases > 0, bases};
  }
}

MaskedBases MaskedBases::Grown(const Growth& growth) const {
  MaskedBases grown;
  grown.by_taxon_ = growth.Spread(by_taxon_);
  return grown;
}

bool MaskedBases::Decode(const Taxa& taxa, ByteReader& in) {
  by_taxon_ = in.GetArray<Amount>(taxa.size());
  return true;
}

}  // namespace farris
