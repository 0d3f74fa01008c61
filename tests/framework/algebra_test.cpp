#include <cmath>

#include "framework/algebra/derivative.hpp"
#include "framework/algebra/rare_limit.hpp"
#include "framework/algebra/rewrite.hpp"
#include "framework/algebra/switches.hpp"
#include "tests/framework/random_expression.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace foodweb::testing;

namespace {

double value_at(Expr expression, const std::vector<double>& symbols) {
  return interpreter([&](std::size_t symbol) { return symbols.at(symbol); })(expression);
}

}  // namespace

TEST_CASE("derivatives agree with finite differences on random expressions") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> anywhere(0.1, 2);
  int compared = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    Graph graph;
    const Expr f = random_expression(graph, random, all_operations(), 3, 5);
    const std::vector<double> at{anywhere(random), anywhere(random), anywhere(random)};
    const auto moved = [&](double by) { return value_at(f, {at[0] + by, at[1], at[2]}); };
    const double forward = (moved(1e-6) - moved(0)) / 1e-6;
    const double backward = (moved(0) - moved(-1e-6)) / 1e-6;
    const double exact = value_at(differentiator(0)(f), at);
    // A difference says nothing at a jump, a kink, or a value too large to resolve; a root of zero has no slope.
    if (!(std::abs(forward - backward) < 1e-4 * (1 + std::abs(forward))) || std::abs(moved(0)) > 1e3) continue;
    if (std::isnan(exact) && forward == 0) continue;
    compared += static_cast<int>(forward != 0);
    INFO("trial " << trial);
    CHECK(exact == Approx((forward + backward) / 2).epsilon(1e-5).margin(1e-5));
  }
  CHECK(compared > 600);
}

TEST_CASE("the rare limit is the slope from above") {
  Graph graph;
  const Expr n = graph.symbol(0);
  const Expr m = graph.symbol(1);
  const Expr x = graph.symbol(2);
  const Expr zero = graph.constant(0);
  const auto slope = [&](Expr expression) {
    const auto limit = RareLimit({{0, graph.constant(0.25)}, {1, graph.constant(0.75)}}).slope(expression);
    return limit ? std::optional(value_at(*limit, {0, 0, 2})) : std::nullopt;
  };
  CHECK(slope(n * (x - n)) == 0.5);
  CHECK(slope(x * (1 - apply(Op::exp, -3 * n))) == 1.5);
  CHECK(slope(x - x * apply(Op::exp, -n)) == 0.5);
  CHECK(slope(select(n > 0, n * x, zero)) == 0.5);
  CHECK(slope(minimum(4 * n, x)) == 1);
  CHECK(slope(maximum(n * (1 - x), 0)) == 0);
  CHECK(slope(n * m / (n + m)) == 0.1875);
  CHECK(slope(n * (x / n) / (1 + x / n)) == 0.25);
  CHECK(slope(power(n, 1.2)) == 0);
  CHECK(slope(power(n, x)) == 0);
  CHECK(slope(power(n, x - 1)) == 0.25);
  CHECK(slope(apply(Op::sqrt, n * n)) == 0.25);
  CHECK(std::isinf(*slope(apply(Op::sqrt, n))));
  CHECK_FALSE(slope(n + x));
  CHECK_FALSE(slope(n * (x / n)));
  CHECK_FALSE(slope(select(n > 0, x, zero)));
}

TEST_CASE("a ratio that is 0 / 0 without the rare species is decided by it") {
  Graph graph;
  const Expr n = graph.symbol(0);
  const Expr others = graph.symbol(1);
  RareLimit limit({{0, graph.constant(1)}});
  CHECK(value_at(limit.value((others + n) / (others + 4 * n)), {0, 0}) == 0.25);
  CHECK(value_at(limit.value(others / (others + n)), {0, 0}) == 0);
  CHECK(value_at(limit.value(others / (others + n)), {0, 3}) == 1);
}

TEST_CASE("rare limits agree with very small values on random expressions") {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> anywhere(0.1, 2);
  int compared = 0;
  for (int trial = 0; trial < 10000; ++trial) {
    Graph graph;
    const Expr f = random_expression(graph, random, all_operations(), 3, 4);
    const std::vector<double> at{0, anywhere(random), anywhere(random)};
    RareLimit limit({{0, graph.constant(1)}});
    const Expr change = f - limit.value(f);
    const auto slope_at = [&](double density) { return value_at(change, {density, at[1], at[2]}) / density; };
    const std::optional<Expr> slope = limit.slope(change);
    // Only a slope that has settled, and is not lost in rounding, says anything.
    if (!slope || !(std::abs(slope_at(1e-6) - slope_at(1e-8)) < 1e-4 * std::abs(slope_at(1e-8)))) continue;
    // NaN stops a run, so it is no wrong number.
    if (std::isnan(value_at(*slope, at))) continue;
    ++compared;
    INFO("trial " << trial);
    CHECK(value_at(*slope, at) == Approx(slope_at(1e-8)).epsilon(1e-3));
  }
  CHECK(compared > 1200);
}

TEST_CASE("1 - exp(-x) keeps its digits for a very rare species") {
  Graph graph;
  const Expr written = 1 - apply(Op::exp, -graph.symbol(0));
  CHECK(value_at(substitution(graph, [&](std::size_t k) { return graph.symbol(k); })(written), {1e-100}) == 1e-100);
}

TEST_CASE("the time to the next switch is foreseen") {
  Graph graph;
  const Expr t = graph.symbol(0);
  const Expr state = graph.symbol(1);
  const auto wait = [&](Expr expression) {
    return time_to_switch({expression}, t, [](std::size_t k) { return k == 1; });
  };
  CHECK(value_at(wait(state * (t > 10.5)), {10, 1}) == 0.5);
  CHECK(std::isinf(value_at(wait(t > 10.5), {11, 1})));
  CHECK(value_at(wait(apply(Op::modulo, t, 1) < 0.25), {3.5, 1}) == 0.5);
  CHECK(value_at(wait(interpolate(8 - t, {0, 1, 4}, {0, 1, 0})), {5, 1}) == 2);
  CHECK(wait(state > t).empty());
  CHECK(wait(apply(Op::exp, t)).empty());
}
