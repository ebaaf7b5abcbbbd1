// Hashes and random numbers that are the same on every machine and in every release.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace farris {

uint64_t HashBytes(const void* data, size_t size, uint64_t seed = 0);  // XXH3

inline uint64_t HashText(std::string_view text, uint64_t seed = 0) {
  return HashBytes(text.data(), text.size(), seed);
}

// SplitMix64's finaliser: a bijection that scatters nearby numbers.
constexpr uint64_t Scatter(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

constexpr uint64_t kGoldenGamma = 0x9e3779b97f4a7c15;

constexpr uint64_t HashPair(uint64_t first, uint64_t second) {
  return Scatter(Scatter(first + kGoldenGamma) ^ second);
}

// SplitMix64. The standard library's distributions differ between its implementations.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(Scatter(seed)) {}

  uint64_t Bits() { return Scatter(state_ += kGoldenGamma); }
  // Strictly between 0 and 1.
  double Uniform() { return (static_cast<double>(Bits() >> 12) + 0.5) * 0x1p-52; }
  uint64_t Below(uint64_t bound) { return Bits() % bound; }

 private:
  uint64_t state_;
};

}  // namespace farris
