// Which of the processor's vector instructions are in use.
#pragma once

namespace farris {

// The instruction set that the kernels run on here, as "AVX2".
const char* SimdTarget();

}  // namespace farris
