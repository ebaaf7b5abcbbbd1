// Letters to bit planes, 64 bytes a step. Vectors sort the common bytes; a table sorts the rest.
#include <array>
#include <bit>
#include <cstring>
#include <type_traits>

#include "lib/io/packed_row.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/io/pack_letters.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef FARRIS_PACK_LETTERS_TABLE_
#define FARRIS_PACK_LETTERS_TABLE_
namespace farris {
namespace {

enum ByteKind : uint8_t { kStopByte, kSiteByte, kDotByte, kBlankByte };

constexpr std::array<ByteKind, 256> kByteKinds = [] {
  std::array<ByteKind, 256> kinds{};
  for (const char c : std::string_view("ACGTURYSWKMBDHVNX")) kinds[c] = kinds[c + 32] = kSiteByte;
  for (const char c : std::string_view("-?*~!")) kinds[c] = kSiteByte;
  for (const char c : std::string_view(" \t\n\v\f\r")) kinds[c] = kBlankByte;
  kinds['.'] = kDotByte;
  return kinds;
}();

constexpr uint64_t BitsBelow(int bit) { return (uint64_t{1} << bit) - 1; }

}  // namespace
}  // namespace farris
#endif

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

struct SortedBytes {
  SiteBits sites;
  uint64_t newlines = 0;
  uint64_t common = 0;  // bases, newlines, gaps, N and ?
};

using ByteTag = hn::CappedTag<uint8_t, 64>;

// Read back at the width it was stored, the mask stays in a register; a wider read stalls.
HWY_INLINE uint64_t BitsOf(hn::Mask<ByteTag> mask) {
  constexpr size_t kLanes = hn::MaxLanes(ByteTag());
  using Bits =
      std::conditional_t<(kLanes > 32), uint64_t,
                         std::conditional_t<(kLanes > 16), uint32_t,
                                            std::conditional_t<(kLanes > 8), uint16_t, uint8_t>>>;
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(ByteTag(), mask, bytes);
  Bits bits = 0;
  std::memcpy(&bits, bytes, sizeof bits);
  return bits;
}

HWY_INLINE SortedBytes SortBytes(const char* bytes) {
  const ByteTag d;
  SortedBytes sorted;
  uint64_t bit1 = 0;
  uint64_t bit2 = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) {
    const auto raw = hn::LoadU(d, reinterpret_cast<const uint8_t*>(bytes) + i);
    const auto upper = hn::And(raw, hn::Set(d, 0xDF));
    const auto a_or_c = hn::Eq(hn::And(raw, hn::Set(d, 0xDD)), hn::Set(d, 'A'));
    const auto t_or_u = hn::Eq(hn::And(raw, hn::Set(d, 0xDE)), hn::Set(d, 'T'));
    const auto base = hn::Or(hn::Or(a_or_c, t_or_u), hn::Eq(upper, hn::Set(d, 'G')));
    const auto newline = hn::Eq(raw, hn::Set(d, '\n'));
    const auto gap = hn::Or(hn::Eq(raw, hn::Set(d, '-')), hn::Eq(raw, hn::Set(d, '?')));
    const auto common = hn::Or(hn::Or(base, newline), hn::Or(gap, hn::Eq(upper, hn::Set(d, 'N'))));
    sorted.sites.known |= BitsOf(base) << i;
    bit1 |= BitsOf(hn::TestBit(raw, hn::Set(d, 2))) << i;
    bit2 |= BitsOf(hn::TestBit(raw, hn::Set(d, 4))) << i;
    sorted.newlines |= BitsOf(newline) << i;
    sorted.common |= BitsOf(common) << i;
  }
  // In ASCII, bits 2 and 1 are 00 for A, 11 for G, 01 for C and 10 for T and U.
  sorted.sites.low = bit2 & sorted.sites.known;
  sorted.sites.high = (bit1 ^ bit2) & sorted.sites.known;
  return sorted;
}

Packed PackLettersOnTarget(std::string_view text, PackedRow& row, const PackedRow* first_row) {
  Packed packed;
  char tail[64];
  for (int taken = 64; taken == 64; packed.bytes += taken) {
    const char* bytes = text.data() + packed.bytes;
    if (const size_t left = text.size() - packed.bytes; left < 64) {
      if (left == 0) break;
      std::memset(tail, 0, sizeof tail);  // a NUL stops the packing
      bytes = static_cast<const char*>(std::memcpy(tail, bytes, left));
    }
    auto [sites, newlines, common] = SortBytes(bytes);
    uint64_t blanks = newlines;
    for (uint64_t rare = ~common; rare != 0; rare &= rare - 1) {
      const int at = std::countr_zero(rare);
      const ByteKind kind = kByteKinds[static_cast<uint8_t>(bytes[at])];
      if (kind == kStopByte) {
        const uint64_t kept = BitsBelow(taken = at);
        sites = {sites.low & kept, sites.high & kept, sites.known & kept};
        blanks &= kept;
        newlines &= kept;
        break;
      }
      if (kind == kBlankByte) blanks |= uint64_t{1} << at;
      if (kind != kDotByte) continue;
      ++packed.dots;
      const int64_t site = row.sites() + at - std::popcount(blanks & BitsBelow(at));
      if (first_row == nullptr || site >= first_row->sites()) continue;
      const SiteBits copy = first_row->Get(site, 1);
      sites = {sites.low | copy.low << at, sites.high | copy.high << at,
               sites.known | copy.known << at};
    }
    int count = taken;
    // Close up over each blank. Its own bits are zero, so adding the part below it to itself moves
    // that part up by one, and one shift at the end brings everything down.
    for (; blanks != 0; blanks &= blanks - 1, --count) {
      const uint64_t below = (blanks - 1) & ~blanks;
      sites = {sites.low + (sites.low & below), sites.high + (sites.high & below),
               sites.known + (sites.known & below)};
    }
    const int shift = (taken - count) % 64;
    row.Append({sites.low >> shift, sites.high >> shift, sites.known >> shift}, count);
    packed.newlines += std::popcount(newlines);
  }
  return packed;
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(PackLettersOnTarget);

Packed PackLetters(std::string_view text, PackedRow& row, const PackedRow* first_row) {
  return HWY_DYNAMIC_DISPATCH(PackLettersOnTarget)(text, row, first_row);
}

bool IsSiteLetter(char c) {
  const ByteKind kind = kByteKinds[static_cast<uint8_t>(c)];
  return kind == kSiteByte || kind == kDotByte;
}

}  // namespace farris
#endif
