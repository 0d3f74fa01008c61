#include "framework/solvers/runge_kutta.hpp"

#include <array>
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

/// Up to this many nodes in the rates, all stages become one routine, whose values stay in registers.
constexpr std::size_t most_nodes_to_fuse = 250;

class ExplicitStages {
 public:
  ExplicitStages(Slots& slots, const SegmentedOde& ode, const StepSlots& progress)
      : control(ode, progress),
        slots_(slots),
        ode_(ode),
        start_time_(progress.start_time),
        trial_size_(slots.add()),
        start_(slots.add(ode.variables.size())),
        latest_(slots.add(ode.variables.size())) {
    for (auto& rates : rates_) rates = slots.add(ode.variables.size());
  }

  const StepControl control;

  /// Puts the rates at the current state into latest_.
  [[nodiscard]] Routine evaluate() const {
    Routine routine;
    for (std::size_t v = 0; v < latest_.size(); ++v) routine.set(latest_[v], ode_.variables[v].rate);
    return routine;
  }

  [[nodiscard]] Routine keep_start() const {
    Routine routine = control.note_start();
    for (std::size_t v = 0; v < start_.size(); ++v) {
      routine.set(start_[v], ode_.variables[v].slot);
      routine.set(rates_[0][v], latest_[v]);
    }
    return routine;
  }

  /// Moves the variables to where the given stage reads them.
  [[nodiscard]] Routine move_to(std::size_t stage) const {
    Routine routine;
    const Expr size = stage == 0 ? control.trial_size() : trial_size_;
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

  [[nodiscard]] Routine judge() const {
    StepControl::Attempt attempt{.size = trial_size_, .before = start_, .stop_distance = ode_.stop.distance};
    for (const Ode::Variable& variable : ode_.variables) attempt.after.push_back(variable.slot);
    for (std::size_t v = 0; v < start_.size(); ++v) {
      if (!ode_.variables[v].floor.empty())
        attempt.scaled_errors.push_back(weighted_rates(v, error_weights) *
                                        (trial_size_ / control.error_scale(attempt, v)));
    }
    auto [accepted, routine] = control.judge(attempt);
    for (std::size_t v = 0; v < start_.size(); ++v) {
      const Expr value = blend(accepted, ode_.variables[v].slot, start_[v]);
      routine.set(start_[v], value);
      routine.set(ode_.variables[v].slot, value);
      routine.set(rates_[0][v], blend(accepted, latest_[v], rates_[0][v]));
    }
    return routine;
  }

  [[nodiscard]] std::vector<Expr> scratch() const {
    std::vector<Expr> slots = latest_;
    slots.push_back(trial_size_);
    for (std::size_t k = 1; k < stages; ++k) slots.insert(slots.end(), rates_[k].begin(), rates_[k].end());
    return slots;
  }

 private:
  [[nodiscard]] Expr weighted_rates(std::size_t variable, std::span<const double> weights) const {
    Expr total = slots_.constant(0);
    for (std::size_t k = 0; k < weights.size(); ++k) {
      total = multiply_add(slots_.constant(weights[k]), k < stages ? rates_[k][variable] : latest_[variable], total);
    }
    return total;
  }

  Slots& slots_;
  const SegmentedOde& ode_;
  Expr start_time_;
  Expr trial_size_;
  std::vector<Expr> start_;
  std::vector<Expr> latest_;
  std::array<std::vector<Expr>, stages> rates_;
};

}  // namespace

LaneMethod compile_runge_kutta(Slots& slots, const SegmentedOde& ode, const StepSlots& progress, CodeLayout layout) {
  const ExplicitStages method(slots, ode, progress);
  std::vector<Routine> parts{method.evaluate(), method.control.open_segment(), method.keep_start(), method.judge()};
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
  if (layout == CodeLayout::unrolled && count_nodes(parts[0].expressions()) <= most_nodes_to_fuse) {
    const auto code =
        compile_lanes({fuse(pick(parts, opening), method.scratch()), fuse(pick(parts, attempt), method.scratch())});
    return {{code[0]}, {code[1]}, ode.has_segments()};
  }
  const auto code = compile_lanes(parts, layout);
  return {pick(code, opening), pick(code, attempt), ode.has_segments()};
}

}  // namespace foodweb
