#include "framework/settling/rare_events.hpp"

#include <cmath>
#include <numbers>

#include "dsl/expression/fold.hpp"
#include "framework/random/quantile_table.hpp"

namespace foodweb {
namespace {

/// In standard deviations. No run meets what lies beyond.
constexpr double furthest_score = 7.5;

using Scores = std::map<QuantityId, double>;  // of the standard normals behind some noise variables

double upper_tail(double score) { return std::erfc(score / std::numbers::sqrt2) / 2; }

double draw_at(const Noise& noise, const Constants& constants, double score) {
  using Distribution = Noise::Distribution;
  const double first = constants.evaluate(noise.arguments.front());
  const double second = constants.evaluate(noise.arguments.back());
  if (noise.distribution == Distribution::normal) return first + second * score;
  if (noise.distribution == Distribution::lognormal) return std::exp(first + second * score);
  if (noise.distribution == Distribution::uniform) return first + (second - first) * upper_tail(-score);
  if (noise.distribution == Distribution::bernoulli) return upper_tail(score) <= first ? 1 : 0;
  const double odds = std::exp((*QuantileTable::get(noise.distribution, first, second))(score));
  return noise.distribution == Distribution::beta ? 1 / (1 + 1 / odds) : second * odds;
}

/// The chance that a condition holds; NaN if it reads more than noise, parameters and the time.
double chance_of(const Web& web, const Constants& constants, Expr condition) {
  if (condition.op() == Op::logical_and) {
    const auto of_side = [&](int side) { return std::fmin(chance_of(web, constants, condition.argument(side)), 1); };
    return of_side(0) * of_side(1);
  }
  if (condition.op() != Op::less && condition.op() != Op::less_equal) return missing;
  Scores direction;
  // Noise that the scores lack is added to them, at its median.
  const auto gap_at = [&](Scores& scores, double distance) {
    Fold<double> value = interpreter([&](QuantityId id) {
      const Quantity& quantity = web.quantities[id];
      if (quantity.kind == Quantity::Kind::noise)
        return draw_at(web.noises[quantity.index], constants, distance * scores[id]);
      if (quantity.kind == Quantity::Kind::parameter) return constants.values[id];
      return quantity.kind == Quantity::Kind::let ? value(quantity.definition) : id == time_quantity ? 0 : missing;
    });
    return value(condition.argument(1)) - value(condition.argument(0));
  };
  const double usual = gap_at(direction, 0);
  if (direction.empty() || std::isnan(usual)) return missing;
  // The likeliest way to turn it is taken to be the steepest.
  double squares = 0;
  for (auto& [id, slope] : direction) {
    Scores one{{id, 1}};
    slope = gap_at(one, 1) - gap_at(one, -1);
    squares += slope * slope;
  }
  double turned = 0;
  for (const double side : {-1, 1}) {
    const auto is_turned = [&](double score) {
      return gap_at(direction, squares > 0 ? side * score / std::sqrt(squares) : 0) * usual < 0;
    };
    double near = 0;
    double far = furthest_score;
    if (!is_turned(far)) continue;
    while (far - near > 0.01) (is_turned((near + far) / 2) ? far : near) = (near + far) / 2;
    turned += upper_tail(far);
  }
  return usual > 0 ? 1 - turned : turned;
}

}  // namespace

double wait_for_rare_condition(const Web& web, const Drivers& drivers, const Constants& constants) {
  double longest = 0;
  for (const Expr condition : drivers.conditions) {
    const double chance = chance_of(web, constants, condition);
    if (chance > 0 && chance < 1) longest = std::max(longest, 1 / std::min(chance, 1 - chance));
  }
  return longest;
}

}  // namespace foodweb
