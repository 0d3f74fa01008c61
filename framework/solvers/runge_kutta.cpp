#include "framework/solvers/runge_kutta.hpp"

#include <array>
#include <cmath>
#include <span>

#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

// Dormand & Prince (1980). The last stage is the new state, so its rate opens the next attempt.
constexpr std::size_t stages = 6;
constexpr std::array<double, stages> stage_times{1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1};
constexpr std::array<std::array<double, stages>, stages> stage_weights{{
    {1. / 5},
    {3. / 40, 9. / 40},
    {44. / 45, -56. / 15, 32. / 9},
    {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
    {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
    {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
}};
constexpr std::array<double, stages + 1> error_weights{71. / 57600,      0,         -71. / 16695, 71. / 1920,
                                                       -17253. / 339200, 22. / 525, -1. / 40};

/// The step size changes by one of these factors: a ladder of comparisons is quicker than a tenth root.
constexpr std::array step_factors{0.2, 0.4, 0.6, 0.75, 0.87, 1.0, 1.15, 1.35, 1.7, 2.5, 5.0};
constexpr double safety = 0.92;
constexpr double smallest_step = 1e-14;  // of the duration
/// Up to this many nodes in the rates, all stages become one routine, whose values stay in registers.
constexpr std::size_t most_nodes_to_fuse = 250;

Expr multiply_add(Expr a, Expr b, Expr c) { return a.is(0) ? c : c.is(0) ? a * b : apply(Op::multiply_add, a, b, c); }

class Method {
 public:
  Method(Slots& slots, const SegmentedOde& ode, Expr budget, Expr step_size)
      : slots_(slots),
        ode_(ode),
        budget_(budget),
        step_size_(step_size),
        start_time_(slots.add()),
        trial_size_(slots.add()),
        start_(slots.add(ode.variables.size())),
        latest_(slots.add(ode.variables.size())) {
    for (auto& rates : rates_) rates = slots.add(ode.variables.size());
  }

  /// Puts the rates at the current state into latest_.
  [[nodiscard]] Routine evaluate() const {
    Routine routine;
    for (std::size_t v = 0; v < latest_.size(); ++v) routine.set(latest_[v], ode_.variables[v].rate);
    return routine;
  }

  [[nodiscard]] Routine bound_segment() const {
    Routine routine;
    routine.set(ode_.segment_start, ode_.elapsed);
    routine.set(ode_.segment_end, ode_.next_segment_end);
    return routine;
  }

  [[nodiscard]] Routine keep_start() const {
    Routine routine;
    routine.set(start_time_, ode_.elapsed);
    for (std::size_t v = 0; v < start_.size(); ++v) {
      routine.set(start_[v], ode_.variables[v].slot);
      routine.set(rates_[0][v], latest_[v]);
    }
    routine.signal = goes_on(ode_.elapsed, budget_, step_size_);
    return routine;
  }

  /// Moves the variables to where the given stage reads them.
  [[nodiscard]] Routine move_to(std::size_t stage) const {
    Routine routine;
    const Expr size = stage == 0 ? even_step() : trial_size_;
    if (stage == 0) routine.set(trial_size_, size);
    routine.set(ode_.elapsed, multiply_add(slots_.constant(stage_times[stage]), size, start_time_));
    for (std::size_t v = 0; v < start_.size(); ++v) {
      if (stage > 0) routine.set(rates_[stage][v], latest_[v]);
      if (ode_.variables[v].is_integral && stage + 1 < stages) continue;
      // The newest rate comes last, so that the rest of the sum need not wait for it.
      const std::span<const double> weights(stage_weights[stage]);
      const Expr earlier = multiply_add(weighted_rates(v, weights.first(stage)), size, start_[v]);
      routine.set(ode_.variables[v].slot,
                  multiply_add(weights[stage] * size, stage == 0 ? rates_[0][v] : latest_[v], earlier));
    }
    return routine;
  }

  /// Accepts or rejects the attempt, and picks the next step size.
  [[nodiscard]] Routine judge() const {
    // Attempts that pass a stop fail, until they have closed in on it.
    const Expr passes_stop = ode_.stop.distance.empty() ? slots_.constant(0) : ode_.stop.distance < 0;
    const Expr error = blend(passes_stop && !is_brief(), slots_.constant(infinity), squared_error());
    const Expr active = goes_on(start_time_, budget_, step_size_);
    const Expr accepted = active && (error <= 1);
    Routine routine;
    for (std::size_t v = 0; v < start_.size(); ++v) {
      const Expr value = blend(accepted, ode_.variables[v].slot, start_[v]);
      routine.set(start_[v], value);
      routine.set(ode_.variables[v].slot, value);
      routine.set(rates_[0][v], blend(accepted, latest_[v], rates_[0][v]));
    }
    const Expr is_last = trial_size_ >= ode_.segment_end - start_time_;
    const Expr time = blend(accepted, blend(is_last, ode_.segment_end, start_time_ + trial_size_), start_time_);
    const Expr size = blend(active, next_step_size(error), step_size_);
    const Expr budget = blend(active, budget_ - 1, budget_);
    if (!passes_stop.is(0)) routine.set(ode_.segment_end, blend(accepted && passes_stop, time, ode_.segment_end));
    routine.set(start_time_, time);
    routine.set(ode_.elapsed, time);
    routine.set(step_size_, size);
    routine.set(budget_, budget);
    routine.signal = goes_on(time, budget, size);
    return routine;
  }

  [[nodiscard]] std::vector<Expr> scratch() const {
    std::vector<Expr> slots = latest_;
    slots.push_back(trial_size_);
    for (std::size_t k = 1; k < stages; ++k) slots.insert(slots.end(), rates_[k].begin(), rates_[k].end());
    return slots;
  }

 private:
  [[nodiscard]] Expr goes_on(Expr time, Expr budget, Expr size) const {
    return ode_.alive && (time < ode_.segment_end) && (budget > 0) && (size > smallest_step * ode_.duration);
  }

  [[nodiscard]] Expr is_brief() const { return trial_size_ <= ode_.brief_step(); }

  /// Near the end of a segment, equal steps do better than full ones and a sliver.
  [[nodiscard]] Expr even_step() const {
    const Expr left = ode_.segment_end - start_time_;
    Expr size = step_size_;
    for (const double parts : {4, 3, 2, 1}) size = blend(left * (1 / parts) <= step_size_, left * (1 / parts), size);
    return size;
  }

  [[nodiscard]] Expr weighted_rates(std::size_t variable, std::span<const double> weights) const {
    Expr total = slots_.constant(0);
    for (std::size_t k = 0; k < weights.size(); ++k) {
      total = multiply_add(slots_.constant(weights[k]), k < stages ? rates_[k][variable] : latest_[variable], total);
    }
    return total;
  }

  [[nodiscard]] Expr squared_error() const {
    Expr total = slots_.constant(0);
    for (std::size_t v = 0; v < start_.size(); ++v) {
      const Ode::Variable& variable = ode_.variables[v];
      if (variable.floor.empty()) continue;
      const Expr sizes = apply(Op::abs, start_[v]) + apply(Op::abs, variable.slot);
      Expr scale = multiply_add(slots_.constant(0.5), sizes, variable.floor);
      if (!variable.brief_floor.empty()) scale = blend(is_brief(), scale + variable.brief_floor, scale);
      const Expr scaled = weighted_rates(v, error_weights) * (trial_size_ / scale);
      total = multiply_add(scaled, scaled, total);
    }
    return total * (1 / (error_divisor(ode_) * ode_.tolerance * ode_.tolerance));
  }

  /// An error that is not a number gets the lowest rung.
  [[nodiscard]] Expr next_step_size(Expr error) const {
    const auto allows = [&](double factor) { return error <= std::pow(safety / factor, 10); };
    Expr factor = slots_.constant(step_factors[0]);
    for (const double rung : std::span(step_factors).subspan(1)) {
      factor = blend(allows(rung), slots_.constant(rung), factor);
    }
    const Expr size = minimum(trial_size_ * factor, ode_.longest_step);
    // A short segment says nothing against the longer step that went before it.
    return blend(allows(step_factors.back()) && (size < step_size_), step_size_, size);
  }

  Slots& slots_;
  const SegmentedOde& ode_;
  Expr budget_;
  Expr step_size_;
  Expr start_time_;
  Expr trial_size_;
  std::vector<Expr> start_;
  std::vector<Expr> latest_;
  std::array<std::vector<Expr>, stages> rates_;
};

bool run_all(const std::vector<Compiled>& routines, Frame& frame) {
  bool signal = false;
  for (const Compiled& routine : routines) signal = routine(frame);
  return signal;
}

}  // namespace

RungeKutta::RungeKutta(Slots& slots, const SegmentedOde& ode)
    : budget_(slots.add()),
      step_size_(slots.add()),
      first_step_(ode.first_step),
      has_segments_(ode.has_switches || !ode.stop.distance.empty()) {
  const Method method(slots, ode, budget_, step_size_);
  std::vector<Routine> parts{method.evaluate(), fuse({ode.stop.action, method.bound_segment()}), method.keep_start(),
                             method.judge()};
  const std::vector<std::size_t> opening{1, 0, 2};
  std::vector<std::size_t> attempt;
  for (std::size_t stage = 0; stage < stages; ++stage) {
    attempt.insert(attempt.end(), {parts.size(), 0});
    parts.push_back(method.move_to(stage));
  }
  attempt.push_back(3);

  const auto pick = []<class T>(const std::vector<T>& all, const std::vector<std::size_t>& positions) {
    std::vector<T> picked(positions.size());
    for (std::size_t k = 0; k < picked.size(); ++k) picked[k] = all[positions[k]];
    return picked;
  };
  if (count_nodes(parts[0].expressions()) <= most_nodes_to_fuse) {
    const auto code =
        compile_lanes({fuse(pick(parts, opening), method.scratch()), fuse(pick(parts, attempt), method.scratch())});
    open_segment_ = {code[0]};
    attempt_ = {code[1]};
  } else {
    const auto code = compile_lanes(parts);
    open_segment_ = pick(code, opening);
    attempt_ = pick(code, attempt);
  }
}

void RungeKutta::restart(Frame& frame, std::size_t lane) const { frame[step_size_][lane] = first_step_; }

void RungeKutta::advance(Frame& frame) const {
  while (run_all(open_segment_, frame)) {
    while (run_all(attempt_, frame)) {
    }
    if (!has_segments_) break;
  }
}

}  // namespace foodweb
