#include "framework/jit/vector_math.hpp"

#include <cmath>
#include <stdexcept>

// sleef.h declares only the widths that this file is compiled for, but the JIT needs those of the CPU at hand.
#define FOODWEB_EACH_FUNCTION(DO) \
  DO(exp, exp, u10)               \
  DO(expm1, expm1, u10)           \
  DO(log, log, u10)               \
  DO(log10, log10, u10)           \
  DO(log1p, log1p, u10)           \
  DO(sin, sin, u10)               \
  DO(cos, cos, u10)               \
  DO(tanh, tanh, u10)             \
  DO(erfc, erfc, u15)             \
  DO(power, pow, u10)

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

#define FOODWEB_DECLARE(op, name, accuracy)           \
  extern "C" void FOODWEB_SLEEF(name, 2, accuracy)(); \
  extern "C" void FOODWEB_SLEEF(name, 4, accuracy)(); \
  extern "C" void FOODWEB_SLEEF(name, 8, accuracy)();
FOODWEB_EACH_FUNCTION(FOODWEB_DECLARE)

namespace foodweb {
namespace {

template <class Function>
std::uintptr_t address(Function* function) {
  return reinterpret_cast<std::uintptr_t>(function);
}

template <Op op>
double scalar(double a, double b) {
  return compute(op, a, b);
}

}  // namespace

#define FOODWEB_CHOOSE(op, name, accuracy)                            \
  case Op::op:                                                        \
    if (width == 1) return address(scalar<Op::op>);                   \
    if (width == 2) return address(FOODWEB_SLEEF(name, 2, accuracy)); \
    if (width == 4) return address(FOODWEB_SLEEF(name, 4, accuracy)); \
    return address(FOODWEB_SLEEF(name, 8, accuracy));

std::uintptr_t math_function(Op op, std::size_t width) {
  switch (op) {
    FOODWEB_EACH_FUNCTION(FOODWEB_CHOOSE)
    default:
      throw std::logic_error("this operation is no library function");
  }
}

}  // namespace foodweb
