#include "lib/engine/checkpoint/ledger.h"

#include <algorithm>
#include <bit>
#include <iterator>
#include <new>

#include "lib/base/bytes.h"
#include "lib/base/hash.h"

namespace farris {

size_t Ledger::Memory() const {
  return entries_.capacity() * sizeof(Fingerprint) + slots_.capacity() * sizeof(uint32_t);
}

std::vector<Fingerprint> Ledger::Sorted() const {
  std::vector<Fingerprint> sorted = entries_;
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

size_t Ledger::SlotOf(uint64_t content) const {
  const size_t mask = slots_.size() - 1;
  size_t slot = Scatter(content) & mask;
  while (slots_[slot] != kEmpty && entries_[slots_[slot]].content != content) {
    slot = (slot + 1) & mask;
  }
  return slot;
}

bool Ledger::Holds(uint64_t content) const {
  return !slots_.empty() && slots_[SlotOf(content)] != kEmpty;
}

void Ledger::Reserve(size_t more) {
  const size_t wanted = entries_.size() + more;
  if (wanted >= kEmpty) throw std::bad_alloc();
  if (wanted > entries_.capacity()) entries_.reserve(std::max(wanted, entries_.size() * 3 / 2));
  if (wanted * 4 <= slots_.size() * 3) return;
  std::vector<uint32_t> old(std::bit_ceil(wanted * 4 / 3 + 1), kEmpty);
  slots_.swap(old);
  for (const uint32_t entry : old) {
    if (entry != kEmpty) slots_[SlotOf(entries_[entry].content)] = entry;
  }
}

void Ledger::Add(const Fingerprint& print) {
  Reserve(1);
  if (uint32_t& slot = slots_[SlotOf(print.content)]; slot == kEmpty) {
    slot = entries_.size();
  } else {
    repeats_ += print.distinctive();
  }
  entries_.push_back(print);
}

void Ledger::Merge(const Ledger& other) {
  Reserve(other.size());
  for (const Fingerprint& print : other.entries_) Add(print);
}

Ledger::Overlap Ledger::OverlapWith(const Ledger& other) const {
  const auto held = [&](const Fingerprint& print) { return Holds(print.content); };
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
