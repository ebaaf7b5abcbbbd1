// Part of one row that does not belong in its alignment, and is treated as missing.
#pragma once

#include <array>
#include <cstdint>

namespace farris {

enum class MaskReason : uint32_t { kMisaligned, kReversed, kNotHomologous };
constexpr std::array<const char*, 3> kMaskReasonNames = {"misaligned", "reversed",
                                                         "not_homologous"};

struct MaskedStretch {
  uint32_t row = 0;
  uint32_t first = 0;  // sites count from 0
  uint32_t last = 0;   // included
  MaskReason reason = MaskReason::kMisaligned;
};

}  // namespace farris
