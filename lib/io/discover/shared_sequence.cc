#include "lib/io/discover/shared_sequence.h"

#include <algorithm>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>

#include "lib/base/hash.h"
#include "lib/base/text.h"
#include "lib/io/names/name_rule.h"

namespace farris {
namespace {

constexpr int kKmerBases = 32;  // fills a word
constexpr size_t kRowsProbed = 4;
constexpr int64_t kKmersOfARow = 64;
constexpr size_t kLeastKmers = 16;
constexpr int kSlotBits = 18;
// Copies of a gene that differ at one site in a hundred share about 72% of their 32-mers.
constexpr double kShareOfSameSequence = 0.8;

constexpr size_t kRowsCompared = 12;
constexpr int64_t kLeastColumns = 50;
constexpr int64_t kMostColumns = 2'000'000;

// The same in every format, though one may add a description and another cut the name short.
uint64_t KeyOfName(std::string_view header) {
  constexpr size_t kStrictPhylipName = 10;
  std::string_view name = NameRule().Apply(header);
  return HashText(Folded(TakeWord(name).substr(0, kStrictPhylipName)));
}

size_t SlotOf(uint64_t key) { return key * kGoldenGamma >> (64 - kSlotBits); }

// Gaps and missing sites are passed over, so the alignment does not matter.
template <typename Visit>
void ForEachKmer(const Locus& locus, size_t row, Visit visit) {
  uint64_t kmer = 0;
  int64_t bases = 0;
  const char missing = TraitsOf(locus.matrix().alphabet()).missing;
  for (const char letter : locus.matrix().Letters(row)) {
    if (letter == missing) continue;
    // Those two bits tell the four bases apart, and sort residues into four groups.
    kmer = kmer << 2 | (letter >> 1 & 3);
    if (++bases >= kKmerBases) visit(kmer, bases - kKmerBases);
  }
}

// How many columns of `part`, from its start, can be found in order among those of `whole`.
size_t ColumnsInOrder(const std::vector<std::string>& part, const std::vector<std::string>& whole,
                      char missing) {
  size_t found = 0;
  for (size_t column = 0; column < whole[0].size() && found < part[0].size(); ++column) {
    bool same = true;
    for (size_t row = 0; row < part.size() && same; ++row) {
      same = part[row][found] == missing || part[row][found] == whole[row][column];
    }
    found += same;
  }
  return found;
}

}  // namespace

KmerProbes::KmerProbes(const std::vector<Locus>& loci)
    : loci_(loci.size()), may_be_probe_(1 << kSlotBits) {
  for (size_t index = 0; index < loci.size(); ++index) {
    const Locus& locus = loci[index];
    const size_t stride = std::max<size_t>(1, locus.rows().size() / kRowsProbed);
    for (size_t row = 0; row < locus.rows().size() && locus.sites() > 0; row += stride) {
      const uint64_t name = KeyOfName(locus.rows()[row].name);
      const int64_t step = std::max<int64_t>(1, locus.KnownSites(row) / kKmersOfARow);
      name_met_[name] = false;
      int64_t next = 0;
      ForEachKmer(locus, row, [&](uint64_t kmer, int64_t start) {
        if (start < next) return;
        next += step;
        probes_.try_emplace(name ^ kmer, Probe{index, name});
        may_be_probe_[SlotOf(name ^ kmer)] = true;
      });
    }
  }
}

void KmerProbes::LookIn(const Locus& locus) {
  for (size_t row = 0; row < locus.rows().size() && locus.sites() > 0; ++row) {
    const auto name = name_met_.find(KeyOfName(locus.rows()[row].name));
    if (name == name_met_.end()) continue;
    name->second = true;
    ForEachKmer(locus, row, [&](uint64_t kmer, int64_t /*start*/) {
      const uint64_t key = name->first ^ kmer;
      if (!may_be_probe_[SlotOf(key)]) return;
      if (const auto probe = probes_.find(key); probe != probes_.end()) probe->second.found = true;
    });
  }
}

std::vector<size_t> KmerProbes::Found() const {
  std::vector<size_t> sought(loci_), found(loci_), loci;
  for (const auto& [key, probe] : probes_) {
    sought[probe.locus] += name_met_.at(probe.name);
    found[probe.locus] += probe.found;
  }
  for (size_t locus = 0; locus < loci_; ++locus) {
    if (sought[locus] >= kLeastKmers &&
        static_cast<double>(found[locus]) >=
            kShareOfSameSequence * static_cast<double>(sought[locus]))
      loci.push_back(locus);
  }
  return loci;
}

bool IsDistinctiveTree(const Locus& locus) {
  constexpr size_t kLeastLengths = 5;
  if (locus.given_tree() == nullptr) return false;
  std::set<float> lengths;
  for (const double length : locus.given_tree()->length) {
    if (length > 0) lengths.insert(length);
  }
  return lengths.size() >= kLeastLengths;
}

bool IsTrimmedFrom(const Locus& trimmed, const Locus& whole) {
  if (trimmed.sites() < kLeastColumns || trimmed.sites() > whole.sites() ||
      whole.sites() > kMostColumns)
    return false;
  std::unordered_map<uint64_t, size_t> row_of;  // SIZE_MAX where the key does not tell rows apart
  for (size_t row = 0; row < whole.rows().size(); ++row) {
    const auto [at, is_new] = row_of.emplace(KeyOfName(whole.rows()[row].name), row);
    if (!is_new) at->second = SIZE_MAX;
  }
  std::vector<std::string> part, all;
  for (size_t row = 0; row < trimmed.rows().size() && part.size() < kRowsCompared; ++row) {
    const std::string& name = trimmed.rows()[row].name;
    const auto keyed = row_of.find(KeyOfName(name));
    if (keyed == row_of.end()) continue;
    size_t other = keyed->second;
    if (other == SIZE_MAX) {
      const auto is_same = [&](const Locus::Row& its) {
        return NameRule().Apply(its.name) == NameRule().Apply(name);
      };
      other =
          std::find_if(whole.rows().begin(), whole.rows().end(), is_same) - whole.rows().begin();
    }
    if (other == whole.rows().size()) continue;
    part.push_back(trimmed.matrix().Letters(row));
    all.push_back(whole.matrix().Letters(other));
  }
  if (part.size() < 2 ||
      ColumnsInOrder(part, all, TraitsOf(trimmed.matrix().alphabet()).missing) < part[0].size())
    return false;
  // Any short alignment is within one that is long enough, but then it is so backwards too.
  for (std::string& row : part) std::reverse(row.begin(), row.end());
  return 5 * ColumnsInOrder(part, all, TraitsOf(trimmed.matrix().alphabet()).missing) <
         3 * part[0].size();
}

}  // namespace farris
