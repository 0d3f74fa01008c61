#include "framework/solvers/integrator.hpp"

#include "dsl/expression/fold.hpp"

namespace foodweb {
namespace {

/// At about this many attempts in one step, a restart of BDF costs less than the lanes do.
constexpr double attempts_before_cvode = 3000;
constexpr double most_attempts = 1e6;
constexpr int steps_before_return = 256;

void run_in_lane(const Routine& routine, Frame& frame, std::size_t lane) {
  Fold<double> value = interpreter([&](std::size_t slot) { return frame.rows()[slot][lane]; });
  std::vector<double> values;
  for (const Routine::Assignment& assignment : routine.assignments) values.push_back(value(assignment.value));
  for (std::size_t k = 0; k < values.size(); ++k) frame[routine.assignments[k].slot][lane] = values[k];
}

}  // namespace

CompiledOde::CompiledOde(Slots& slots, const Ode& ode, Solver solver) : ode_(segment(slots, ode)), solver_(solver) {
  if (solver != Solver::cvode) runge_kutta_.emplace(slots, ode_);
}

const ScalarOde& CompiledOde::scalar() const {
  std::call_once(scalar_once_, [this] { scalar_.emplace(ode_); });
  return *scalar_;
}

Integrator::Integrator(const CompiledOde& compiled, Frame& frame) : compiled_(compiled), frame_(frame) {
  if (!compiled.runge_kutta_) return;
  budgets_.fill(compiled.solver_ == Solver::rk ? most_attempts : attempts_before_cvode);
  for (std::size_t lane = 0; lane < lane_count; ++lane) compiled.runge_kutta_->restart(frame, lane);
}

LaneSet Integrator::advance() {
  if (const auto& runge_kutta = compiled_.runge_kutta_) {
    frame_[runge_kutta->budget()] = budgets_;
    runge_kutta->advance(frame_);
    solvers_used_ |= used_rk;
  }
  const LaneValues& elapsed = frame_[compiled_.ode_.elapsed];
  const LaneValues& alive = frame_[compiled_.ode_.alive];
  LaneSet failed;
  // Nearly always all are done, which this finds out without a branch for each lane.
  unsigned done = 0;
#pragma GCC unroll 16
  for (const double time : elapsed) done += time >= compiled_.ode_.duration ? 1U : 0U;
  for (std::size_t lane = 0; lane < lane_count && done < lane_count; ++lane) {
    if (elapsed[lane] >= compiled_.ode_.duration || alive[lane] == 0) continue;
    failed[lane] = compiled_.solver_ == Solver::rk || !finish_with_cvode(lane);
  }
  return failed;
}

bool Integrator::finish_with_cvode(std::size_t lane) {
  const bool was_handed_over = compiled_.runge_kutta_.has_value();
  if (!cvode_[lane]) cvode_[lane] = std::make_unique<Cvode>(compiled_.ode_, compiled_.scalar(), was_handed_over);
  solvers_used_ |= used_cvode;
  if (was_handed_over) {
    steps_on_cvode_[lane] = (steps_on_cvode_[lane] + 1) % steps_before_return;
    budgets_[lane] = steps_on_cvode_[lane] == 0 ? attempts_before_cvode : 0;
    compiled_.runge_kutta_->restart(frame_, lane);
  }
  while (cvode_[lane]->advance(frame_, lane)) {
    if (frame_[compiled_.ode_.elapsed][lane] >= compiled_.ode_.duration) return true;
    run_in_lane(compiled_.ode_.stop.action, frame_, lane);
  }
  return false;
}

}  // namespace foodweb
