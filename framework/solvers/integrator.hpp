// Chooses a solver for each lane, and takes it through a step.
#pragma once

#include <optional>

#include "framework/solvers/cvode.hpp"
#include "framework/solvers/runge_kutta.hpp"

namespace foodweb {

enum class Solver { automatic, cvode, rk };

/// Which solvers did any work.
enum SolversUsed : unsigned { used_rk = 1, used_cvode = 2 };

/// One Ode, compiled for the chosen solver. Threads share it.
class CompiledOde {
 public:
  CompiledOde(Slots& slots, const Ode& ode, Solver solver);
  /// To be run before each step.
  [[nodiscard]] const Routine& setup() const { return ode_.setup; }

 private:
  friend class Integrator;
  const ScalarOde& scalar() const;

  SegmentedOde ode_;
  Solver solver_;
  std::optional<RungeKutta> runge_kutta_;
  mutable std::once_flag scalar_once_;
  mutable std::optional<ScalarOde> scalar_;
};

/// Takes the lanes of one frame through their steps. Under Solver::automatic, a lane that Runge-Kutta finds too hard
/// goes to CVODE from that point on, and for some steps afterwards.
class Integrator {
 public:
  Integrator(const CompiledOde& compiled, Frame& frame);

  /// Returns the lanes that could not reach the end of the step. They stay at their last good state and time.
  LaneSet advance();
  [[nodiscard]] unsigned solvers_used() const { return solvers_used_; }

 private:
  bool finish_with_cvode(std::size_t lane);

  const CompiledOde& compiled_;
  Frame& frame_;
  LaneValues budgets_{};
  std::array<int, lane_count> steps_on_cvode_{};
  std::array<std::unique_ptr<Cvode>, lane_count> cvode_;
  unsigned solvers_used_ = 0;
};

}  // namespace foodweb
