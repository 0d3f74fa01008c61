#include "framework/optimiser/differential_evolution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "foodweb/error.hpp"

namespace foodweb {
namespace {

constexpr double jitter = 1e-4;
constexpr double adaptation_speed = 0.05;
constexpr double tuning_spread = 0.1;

}  // namespace

DifferentialEvolution::DifferentialEvolution(std::vector<Range> ranges, IsAllowed is_allowed, std::uint64_t seed)
    : ranges_(std::move(ranges)), is_allowed_(std::move(is_allowed)), random_(seed, "differential evolution") {}

double DifferentialEvolution::anywhere(const Range& range) { return std::lerp(range.from, range.to, uniform()); }

Point DifferentialEvolution::first_member() {
  constexpr int most_tries = 100'000;
  Point point(ranges_.size());
  for (int attempt = 0; attempt < most_tries; ++attempt) {
    for (std::size_t k = 0; k < point.size(); ++k) point[k] = anywhere(ranges_[k]);
    if (is_allowed_(point)) return point;
  }
  throw Error(
      fmt::format("none of {} random points within the ranges meets the --require conditions and the model's own "
                  "limits. Narrow the ranges to where they can hold.",
                  most_tries));
}

Point DifferentialEvolution::trial_for(std::size_t member, Tuning& tuning) {
  constexpr int most_tries = 100;
  for (int attempt = 0; attempt < most_tries; ++attempt) {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    tuning.crossover =
        std::clamp(typical_.crossover + tuning_spread * radius * std::cos(2 * std::numbers::pi * uniform()), 0.0, 1.0);
    tuning.step = std::min(1.0, typical_.step + tuning_spread * std::tan(std::numbers::pi * (uniform() - 0.5)));
    const std::size_t first = below(population_size);
    const std::size_t second = below(population_size);
    if (tuning.step <= 0 || first == second || first == member || second == member) continue;

    Point trial = population_[member];
    const std::size_t always_changed = below(trial.size());
    for (std::size_t k = 0; k < trial.size(); ++k) {
      if (uniform() >= tuning.crossover && k != always_changed) continue;
      trial[k] = best()[k] + (tuning.step + jitter * uniform()) * (population_[first][k] - population_[second][k]);
      if (trial[k] < ranges_[k].from || trial[k] > ranges_[k].to) trial[k] = anywhere(ranges_[k]);
    }
    if (is_allowed_(trial)) return trial;
  }
  return population_[member];
}

const std::vector<Point>& DifferentialEvolution::propose() {
  for (std::size_t member = 0; member < population_size; ++member) {
    trials_[member] = population_.empty() ? first_member() : trial_for(member, tunings_[member]);
  }
  return trials_;
}

void DifferentialEvolution::select(const std::vector<double>& costs) {
  if (population_.empty()) {
    population_ = trials_;
    costs_ = costs;
  }
  double successes = 0;
  double crossovers = 0;
  double steps = 0;
  double squared_steps = 0;
  for (std::size_t member = 0; member < population_size; ++member) {
    if (costs[member] < costs_[member]) {
      ++successes;
      crossovers += tunings_[member].crossover;
      steps += tunings_[member].step;
      squared_steps += tunings_[member].step * tunings_[member].step;
    }
    // Ties move too, which lets the population drift across a plateau.
    if (costs[member] <= costs_[member]) {
      population_[member] = trials_[member];
      costs_[member] = costs[member];
    }
  }
  if (successes > 0) {
    typical_.crossover = std::lerp(typical_.crossover, crossovers / successes, adaptation_speed);
    typical_.step = std::lerp(typical_.step, squared_steps / steps, adaptation_speed);
  }
  best_ = static_cast<std::size_t>(std::ranges::min_element(costs_) - costs_.begin());
}

}  // namespace foodweb
