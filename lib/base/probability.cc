#include "lib/base/probability.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace farris {
namespace {

constexpr int kStepsPerUnit = 64;
constexpr int kReach = 6;
constexpr int kSteps = 2 * kReach * kStepsPerUnit;

const std::array<double, kSteps + 1> kNormalTable = [] {
  std::array<double, kSteps + 1> table{};
  for (int i = 0; i <= kSteps; ++i) {
    table[i] =
        std::erfc((kReach - static_cast<double>(i) / kStepsPerUnit) / std::numbers::sqrt2) / 2;
  }
  return table;
}();

}  // namespace

double QuickNormalCdf(double z) {
  const double place = (z + kReach) * kStepsPerUnit;
  if (!(place > 0)) return 0;
  if (place >= kSteps) return 1;
  const int step = static_cast<int>(place);
  return kNormalTable[step] + (place - step) * (kNormalTable[step + 1] - kNormalTable[step]);
}

// The finite series in the angle atan(t / sqrt(freedom)).
double StudentCdf(double t, int freedom) {
  const double angle = std::atan(t / std::sqrt(freedom));
  const double cosine = std::cos(angle);
  const bool odd = freedom % 2;
  double sum = 0;
  double term = odd ? cosine : 1;
  for (int power = odd; power <= freedom - 2; power += 2) {
    sum += term;
    term *= cosine * cosine * (power + 1) / (power + 2);
  }
  sum *= std::sin(angle);
  return std::clamp(0.5 + (odd ? (angle + sum) / std::numbers::pi : sum / 2), 0.0, 1.0);
}

}  // namespace farris
