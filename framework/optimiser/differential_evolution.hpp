// The optimiser behind `search`.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "framework/random/random.hpp"

namespace foodweb {

/// One value for each varied parameter.
using Point = std::vector<double>;

struct Range {
  std::string name;
  double from = 0;
  double to = 0;
};

/// Minimises a cost by DE/best/1/bin with jitter. The crossover rate and the step size adapt toward those of the
/// successful trials (Zhang & Sanderson 2009), as in the DEoptim settings that Shoemaker et al. used.
class DifferentialEvolution {
 public:
  static constexpr std::size_t population_size = 100;
  using IsAllowed = std::function<bool(const Point&)>;

  DifferentialEvolution(std::vector<Range> ranges, IsAllowed is_allowed, std::uint64_t seed);

  /// A generation's trials, all allowed. Throws Error if the first cannot be filled.
  const std::vector<Point>& propose();
  /// Their costs; infinite for one that could not be run.
  void select(const std::vector<double>& costs);

  [[nodiscard]] const Point& best() const { return population_[best_]; }
  [[nodiscard]] double best_cost() const { return costs_[best_]; }

 private:
  struct Tuning {
    double crossover = 0.5;
    double step = 0.8;
  };

  double uniform() { return random_.draw(draws_++, 0); }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }
  double anywhere(const Range& range);
  Point first_member();
  Point trial_for(std::size_t member, Tuning& tuning);

  std::vector<Range> ranges_;
  IsAllowed is_allowed_;
  RandomStream random_;
  std::uint64_t draws_ = 0;
  std::vector<Point> population_;
  std::vector<double> costs_;
  std::size_t best_ = 0;
  Tuning typical_;
  std::vector<Point> trials_{population_size};
  std::vector<Tuning> tunings_{population_size};
};

}  // namespace foodweb
