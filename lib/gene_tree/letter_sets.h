// The letters that a node may have at each of 64 sites, as one word of bits for each letter.
#pragma once

#include <array>
#include <cstdint>

#include "lib/locus/alphabet.h"
#include "lib/locus/planes.h"

namespace farris {

template <Alphabet kAlphabet>
constexpr size_t kLetters = TraitsOf(kAlphabet).letters.size();
constexpr size_t kBases = kLetters<Alphabet::kDna>, kResidues = kLetters<Alphabet::kProtein>;

// For 64 sites, those at which each letter is possible. A missing site allows them all.
template <Alphabet kAlphabet>
using LetterSets = std::array<uint64_t, kLetters<kAlphabet>>;
using BaseSets = LetterSets<Alphabet::kDna>;

// One word of each plane of a row.
template <Alphabet kAlphabet>
using PlaneWords = std::array<uint64_t, PlanesIn(kAlphabet)>;

template <Alphabet kAlphabet>
constexpr PlaneWords<kAlphabet> WordsAt(const uint64_t* first, size_t words) {
  PlaneWords<kAlphabet> planes{};
  for (size_t plane = 0; plane < planes.size(); ++plane) planes[plane] = first[plane * words];
  return planes;
}

// `Word` is a word, or a vector of them. These are inlined so that they use the caller's vectors.
template <typename Word>
[[gnu::always_inline]] constexpr std::array<Word, kBases> SetsOf(const Word& low, const Word& high,
                                                                 const Word& known) {
  return {~(low | high), ~known | (low & ~high), ~known | (high & ~low), ~known | (high & low)};
}

template <typename Word>
[[gnu::always_inline]] constexpr auto SetsOf(
    const std::array<Word, PlanesIn(Alphabet::kDna)>& planes) {
  return SetsOf(planes[kLow], planes[kHigh], planes[kKnown]);
}

template <typename Word>
[[gnu::always_inline]] constexpr auto SetsOf(
    const std::array<Word, PlanesIn(Alphabet::kProtein)>& planes) {
  const Word known = planes[kKnown], late = planes[kPlanes + 2];
  const std::array<Word, kBases> classes = SetsOf(planes[kLow], planes[kHigh], known),
                                 places = SetsOf(planes[kPlanes], planes[kPlanes + 1], known);
  std::array<Word, kResidues> sets{};
#pragma GCC unroll 20
  for (size_t residue = 0; residue < kResidues; ++residue) {
    const uint8_t code = kCodesOf<Alphabet::kProtein>[residue], place = code >> kPlanes;
    sets[residue] = classes[code % 4] & places[place % 4] & (place < 4 ? ~late : late | ~known);
  }
  return sets;
}

}  // namespace farris
