// What differs between kinds of CPU: x86-64 and aarch64.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#if defined(__x86_64__) && defined(__linux__)
/// Compiles a function once for each width of vector, and lets the loader choose.
#define FOODWEB_FOR_EACH_VECTOR_WIDTH [[gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define FOODWEB_FOR_EACH_VECTOR_WIDTH
#endif

// SLEEF's symbol for a function of 2, 4 or 8 doubles.
#ifdef __x86_64__
// Width 2 is for systems without AVX. Left to choose, SLEEF would use AVX where the CPU has it and the system forbids
// it.
#define FOODWEB_SLEEF_2(name, accuracy) Sleef_##name##d2_##accuracy##sse2
#define FOODWEB_SLEEF_4(name, accuracy) Sleef_##name##d4_##accuracy
#define FOODWEB_SLEEF_8(name, accuracy) Sleef_##name##d8_##accuracy
#define FOODWEB_SLEEF(name, width, accuracy) FOODWEB_SLEEF_##width(name, accuracy)
#else
#define FOODWEB_SLEEF(name, width, accuracy) Sleef_##name##d2_##accuracy
#endif

namespace foodweb {

/// How many doubles this CPU's vectors hold.
std::size_t native_width();

/// All that decides the last digits of a result.
std::string kind_of_cpu();

/// While it lives, this thread takes subnormal numbers as zero. Many CPUs crawl through them.
class SubnormalsFlushed {
 public:
  SubnormalsFlushed();
  SubnormalsFlushed(const SubnormalsFlushed&) = delete;
  SubnormalsFlushed& operator=(const SubnormalsFlushed&) = delete;
  ~SubnormalsFlushed();

 private:
  std::uint64_t mode_before_;
};

}  // namespace foodweb
