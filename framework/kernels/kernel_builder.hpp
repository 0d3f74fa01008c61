// What all parts of one kernel share while it is built.
#pragma once

#include <map>
#include <set>
#include <unordered_map>

#include "dsl/web.hpp"
#include "framework/jit/routine.hpp"

namespace foodweb {

class KernelBuilder {
 public:
  /// The `open` parameters, and those derived from them, get slots; the rest become constants.
  KernelBuilder(const Web& source, const std::set<QuantityId>& open);

  const Web& web;
  Slots slots;
  Expr alive;    // 0 in lanes that are unused or have failed
  Expr elapsed;  // the time since the step began; the constant 0 in discrete time
  std::map<QuantityId, Expr> parameters;
  std::vector<QuantityId> open_parameters;
  /// Where in the model a node of the kernel's graph was written.
  std::unordered_map<std::uint32_t, Span> origins;

  Expr zero() { return slots.constant(0); }
  /// The model time at the start of a step.
  [[nodiscard]] Expr time_of(Expr step) const;
};

/// The model time at the start of a step, rounded so that the third step of 0.1 starts at exactly 0.3.
double time_of_step(const Web& web, std::int64_t step);

}  // namespace foodweb
