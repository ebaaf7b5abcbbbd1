#include "lib/engine/checkpoint/ledger.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "lib/base/bytes.h"

namespace farris {
namespace {

using ContentSet = absl::flat_hash_set<uint64_t>;

// Abseil grows a table when it is 7/8 full.
size_t RoomIn(const ContentSet& set) { return set.capacity() * 3 / 4; }

// Abseil's tables cannot even be destroyed after running out of memory while they grow or are
// copied. Only making an empty one is safe.
ContentSet CopyWithRoom(const ContentSet& set, size_t more) {
  ContentSet copy((set.size() + more) * 4 / 3 + 2);
  copy.insert(set.begin(), set.end());
  return copy;
}

}  // namespace

Ledger::Ledger(const Ledger& other)
    : entries_(other.entries_),
      contents_(CopyWithRoom(other.contents_, 1)),
      repeats_(other.repeats_) {}

size_t Ledger::Memory() const {
  return entries_.capacity() * sizeof(Fingerprint) + contents_.capacity() * (sizeof(uint64_t) + 1);
}

std::vector<Fingerprint> Ledger::Sorted() const {
  std::vector<Fingerprint> sorted = entries_;
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

uint64_t Ledger::FirstFileOf(const Fingerprint& print) const {
  const auto same = [&](const Fingerprint& entry) { return entry.content == print.content; };
  return std::find_if(entries_.begin(), entries_.end(), same)->file;
}

void Ledger::Reserve(size_t more) {
  const size_t wanted = entries_.size() + more;
  if (wanted > entries_.capacity()) entries_.reserve(std::max(wanted, entries_.size() * 3 / 2));
  if (contents_.size() + more > RoomIn(contents_)) contents_ = CopyWithRoom(contents_, more);
}

bool Ledger::Add(const Fingerprint& print) {
  Reserve(1);
  const bool is_repeat = !contents_.insert(print.content | 1).second && print.distinctive();
  repeats_ += is_repeat;
  entries_.push_back(print);
  return is_repeat;
}

void Ledger::Merge(const Ledger& other) {
  Reserve(other.size());
  for (const Fingerprint& print : other.entries_) Add(print);
}

Ledger::Overlap Ledger::OverlapWith(const Ledger& other) const {
  const auto held = [&](const Fingerprint& print) { return HoldsLocus(print.content); };
  if (std::none_of(other.entries_.begin(), other.entries_.end(), held)) return {};

  const std::vector<Fingerprint> ours = Sorted();
  const std::vector<Fingerprint> theirs = other.Sorted();
  if (ours == theirs && ours.front() != ours.back()) return {.sure = size()};
  std::vector<Fingerprint> both;
  std::set_intersection(ours.begin(), ours.end(), theirs.begin(), theirs.end(),
                        std::back_inserter(both));
  Overlap overlap;
  for (auto at = both.begin(); at != both.end();) {
    const auto in_file = [&](const std::vector<Fingerprint>& prints) {
      const auto by_file = [](const auto& a, const auto& b) { return a.file < b.file; };
      const auto [first, last] = std::equal_range(prints.begin(), prints.end(), *at, by_file);
      return last - first;
    };
    const auto shared = in_file(both);
    overlap.sure += std::count_if(at, at + shared, [](const auto& p) { return p.distinctive(); });
    if (shared == std::min(in_file(ours), in_file(theirs))) overlap.possible += shared;
    at += shared;
  }
  return overlap;
}

std::string Ledger::Encode() const {
  ByteWriter out;
  out.Put(size());
  out.PutArray(Sorted().data(), size());
  return std::move(out.bytes());
}

absl::StatusOr<Ledger> Ledger::Decode(std::string_view bytes) {
  ByteReader in(bytes);
  const auto prints = in.GetArray<Fingerprint>(in.Get<uint64_t>());
  if (!in.ok() || in.remaining()) return BadCheckpoint("its ledger has the wrong length");
  Ledger ledger;
  ledger.Reserve(prints.size());
  for (const Fingerprint& print : prints) ledger.Add(print);
  return ledger;
}

}  // namespace farris
