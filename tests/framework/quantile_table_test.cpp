#include <cmath>
#include <numbers>

#include "framework/random/quantile_table.hpp"
#include "tests/support/catch.hpp"

using foodweb::QuantileTable;
using Distribution = foodweb::Noise::Distribution;

TEST_CASE("a gamma of large shape has the quantiles of Wilson and Hilferty's cube") {
  const double shape = GENERATE(0.99e7, 1.01e7, 1e12, 1e16);
  const QuantileTable quantiles(Distribution::gamma, shape, 0);
  for (const double z : {-4.0, -1.0, 0.0, 2.5}) {
    INFO("shape " << shape << " at " << z);
    const double expected = 3 * std::log1p(z / (3 * std::sqrt(shape)) - 1 / (9 * shape));
    CHECK(std::abs(quantiles(z) - std::log(shape) - expected) < 1e-7 / std::sqrt(shape) + 1e-13);
  }
}

TEST_CASE("a beta with one huge shape has the tail of its closed form") {
  const double b = GENERATE(1.9e7, 2.1e7, 1e20, 1e300);
  const QuantileTable small_first(Distribution::beta, 2, b);
  const QuantileTable large_first(Distribution::beta, b, 2);
  for (const double z : {-3.0, 0.2, 5.0}) {
    INFO("b = " << b << " at " << z);
    const double x = 1 / (1 + std::exp(-small_first(z)));
    CHECK(std::exp(b * std::log1p(-x)) * (1 + b * x) == Approx(std::erfc(z / std::numbers::sqrt2) / 2).epsilon(1e-8));
    CHECK(large_first(-z) == Approx(-small_first(z)).epsilon(1e-10));
  }
}

TEST_CASE("a beta with two huge shapes has the mean, spread and skew of its formulas") {
  const double a = GENERATE(0.99e7, 1.01e7, 1e13);
  const double b = 3 * a;
  const double sd = std::sqrt(a * b / (a + b + 1)) / (a + b);
  const double skewness = 2 * (b - a) * std::sqrt(a + b + 1) / ((a + b + 2) * std::sqrt(a * b));
  const QuantileTable quantiles(Distribution::beta, a, b);
  for (const double z : {-3.0, 0.0, 1.0}) {
    INFO("a = " << a << " at " << z);
    CHECK(std::abs((1 / (1 + std::exp(-quantiles(z))) - 0.25) / sd - z - skewness * (z * z - 1) / 6) < 1e-6);
  }
}
