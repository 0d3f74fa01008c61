// The Dormand-Prince 5(4) pair across the lanes, each with a step size of its own.
#pragma once

#include "framework/jit/jit.hpp"
#include "framework/solvers/ode.hpp"

namespace foodweb {

class RungeKutta {
 public:
  RungeKutta(Slots& slots, const SegmentedOde& ode);

  /// The slot for how many more attempts a lane may make in this step.
  [[nodiscard]] Expr budget() const { return budget_; }
  /// Forgets the step size of one lane.
  void restart(Frame& frame, std::size_t lane) const;
  /// Takes each live lane to the end of the step. One that uses up its budget, or whose step size collapses, stays at
  /// its last good state, short of the end.
  void advance(Frame& frame) const;

 private:
  Expr budget_;
  Expr step_size_;
  double first_step_;
  bool has_segments_;
  std::vector<Compiled> open_segment_;  // the last one signals that some lane has time left
  std::vector<Compiled> attempt_;       // the last one signals that some lane goes on
};

}  // namespace foodweb
