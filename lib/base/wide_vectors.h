// Lets plain code use AVX2 and the population count where the processor has them.
//
// It is for hot loops that the compiler can turn into vectors unaided; the others use Highway. The
// source is the same for every processor, and no multiply is fused, so the results are too.
#pragma once

namespace farris {

#ifdef __x86_64__

template <typename Work>
[[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]] auto CompiledForAvx2(Work& work) {
  return work();
}

// All that `work` calls within its own file is compiled again, so keep it to the loops.
template <typename Work>
auto WithWideVectors(Work work) {
  // Every processor that has these two has the others.
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  return has_avx2 ? CompiledForAvx2(work) : work();
}

#else

template <typename Work>
auto WithWideVectors(Work work) {
  return work();
}

#endif

}  // namespace farris
