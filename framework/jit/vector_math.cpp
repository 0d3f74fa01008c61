#include "framework/jit/vector_math.hpp"

#include <cmath>
#include <stdexcept>

#include "framework/platform/cpu.hpp"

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
