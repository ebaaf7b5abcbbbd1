#include "lib/io/formats/column_ends.h"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/io/formats/column_ends.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr size_t kMostLanes = 64;
using ByteTag = hn::CappedTag<uint8_t, kMostLanes>;

// A bit for each byte from `at` that passes test(a vector's first byte). No vector starts after
// `last`, so the last one overlaps the one before.
template <typename Test>
HWY_INLINE uint64_t BitsFrom(size_t at, size_t last, Test test) {
  const size_t from = std::min(at, last);
  uint64_t bits = 0;
  hn::StoreMaskBits(ByteTag(), test(from), reinterpret_cast<uint8_t*>(&bits));
  return bits >> (at - from);
}

size_t FindColumnEndsOnTarget(std::string_view line, std::vector<uint32_t>& ends) {
  const ByteTag d;
  const size_t lanes = hn::Lanes(d);
  const auto* const bytes = reinterpret_cast<const uint8_t*>(line.data());
  const auto is_tab = [&](size_t from)
                          HWY_ATTR { return hn::LoadU(d, bytes + from) == hn::Set(d, '\t'); };
  for (size_t at = 0, count = 0;; at += lanes) {
    if (ends.size() <= count + kMostLanes) ends.resize(2 * (count + kMostLanes));
    uint32_t* const out = ends.data();
    if (at >= line.size() || line.size() < lanes) {
      for (; at < line.size(); ++at) {
        out[count] = at;
        count += bytes[at] == '\t';
      }
      out[count] = line.size();
      return count + 1;
    }
    for (uint64_t tabs = BitsFrom(at, line.size() - lanes, is_tab); tabs; tabs &= tabs - 1)
      out[count++] = at + std::countr_zero(tabs);
  }
}

size_t FindZeroValueOnTarget(std::string_view text, size_t at) {
  constexpr size_t kBytesAhead = 3;
  const ByteTag d;
  const auto* const bytes = reinterpret_cast<const uint8_t*>(text.data());
  const auto starts_zero = [&](size_t from) HWY_ATTR {
    const auto is = [&](size_t ahead, char byte)
                        HWY_ATTR { return hn::LoadU(d, bytes + from + ahead) == hn::Set(d, byte); };
    const auto ends = hn::Or(hn::And(is(2, ','), is(3, '0')), hn::Or(is(2, ':'), is(2, '\t')));
    return hn::And(hn::And(is(0, ':'), is(1, '0')), ends);
  };
  if (text.size() >= hn::Lanes(d) + kBytesAhead) {
    const size_t end = text.size() - kBytesAhead;
    for (; at < end; at = std::min(at + hn::Lanes(d), end)) {
      if (const uint64_t found = BitsFrom(at, end - hn::Lanes(d), starts_zero))
        return at + std::countr_zero(found);
    }
  }
  for (; at + 1 < text.size(); ++at) {
    if (bytes[at] != ':' || bytes[at + 1] != '0') continue;
    const uint8_t next = bytes[at + 2];
    if (next == ':' || next == '\t' || at + 2 == text.size() ||
        (next == ',' && bytes[at + 3] == '0'))
      return at;
  }
  return text.size();
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(FindColumnEndsOnTarget);
HWY_EXPORT(FindZeroValueOnTarget);

size_t FindZeroValue(std::string_view text, size_t from) {
  return HWY_DYNAMIC_DISPATCH(FindZeroValueOnTarget)(text, from);
}

std::span<const uint32_t> FindColumnEnds(std::string_view line, std::vector<uint32_t>& scratch) {
  const size_t count = HWY_DYNAMIC_DISPATCH(FindColumnEndsOnTarget)(line, scratch);
  return {scratch.data(), count};
}

}  // namespace farris
#endif
