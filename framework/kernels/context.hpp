#pragma once

#include <map>
#include <set>
#include <unordered_map>

#include "dsl/web.hpp"
#include "framework/jit/routine.hpp"

namespace foodweb {

/// What all parts of one kernel share while it is built.
class Context {
 public:
  /// The `open` parameters, and those derived from them, get slots; the rest become constants.
  Context(const Web& source, const std::set<QuantityId>& open);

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

/// All that a community is at the start of a step. Its slots lie side by side, and in the same order in every kernel of
/// a web, so that a recording made by one kernel can be played by another.
struct Snapshot {
  /// One that `is_resumable` can take its step in parts, on a clock of its own.
  explicit Snapshot(Context& context, bool is_resumable = false);

  [[nodiscard]] Expr total(const Species& species) const;

  std::size_t first_slot = 0;
  std::size_t slot_count = 0;
  Expr step;
  std::vector<Expr> states;
  std::map<QuantityId, Expr> drawn;              // noise, and the data that is constant within a step
  std::map<QuantityId, std::vector<Expr>> lags;  // the newest first
  /// Its own time in the step, less Context::elapsed: a slot if it is resumable, and else 0. It is not recorded.
  Expr clock_offset;
};

}  // namespace foodweb
