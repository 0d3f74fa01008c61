#include "framework/platform/cpu.hpp"

#include <sys/utsname.h>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace foodweb {
namespace {

#ifdef __x86_64__
constexpr std::uint64_t flush_subnormals = 0x8040;
std::uint64_t float_mode() { return _mm_getcsr(); }
void set_float_mode(std::uint64_t mode) { _mm_setcsr(static_cast<unsigned>(mode)); }
std::size_t doubles_in_vector() {
  return __builtin_cpu_supports("avx512f") ? 8 : __builtin_cpu_supports("avx") ? 4 : 2;
}
bool has_fused_multiply_add() { return __builtin_cpu_supports("fma"); }
#elif defined(__aarch64__)
constexpr std::uint64_t flush_subnormals = std::uint64_t{1} << 24U;
std::uint64_t float_mode() {
  std::uint64_t mode = 0;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}
void set_float_mode(std::uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }
std::size_t doubles_in_vector() { return 2; }
bool has_fused_multiply_add() { return true; }
#else
#error "foodweb runs on x86-64 and aarch64"
#endif

}  // namespace

std::size_t native_width() { return doubles_in_vector(); }

std::string kind_of_cpu() {
  utsname system{};
  uname(&system);
  return static_cast<const char*>(system.machine) + (" with vectors of " + std::to_string(native_width())) +
         (has_fused_multiply_add() ? "" : " and no FMA");
}

SubnormalsFlushed::SubnormalsFlushed() : mode_before_(float_mode()) { set_float_mode(mode_before_ | flush_subnormals); }

SubnormalsFlushed::~SubnormalsFlushed() { set_float_mode(mode_before_); }

}  // namespace foodweb
