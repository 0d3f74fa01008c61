#include <cmath>

#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

namespace {

Numbers arguments_of(const std::string& distribution) {
  const Model model("noise z ~ " + distribution + a_species);
  Numbers values;
  for (const Expr argument : model.web.noises[0].arguments) values.push_back(model.evaluate(argument));
  return values;
}

void check_product(const Numbers& factor, const Numbers& expected, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      double product = 0;
      for (std::size_t k = 0; k < n; ++k) product += factor[i * n + k] * factor[j * n + k];
      CHECK(product == Approx(expected[i * n + j]).margin(1e-12));
      if (j > i) CHECK(factor[i * n + j] == 0);
    }
  }
}

}  // namespace

TEST_CASE("a distribution's arguments go by position or by name") {
  CHECK(arguments_of("normal(sd = 0, mean = 3)") == Numbers{3, 0});
  CHECK(arguments_of("uniform(1, 2)") == Numbers{1, 2});
  CHECK(arguments_of("beta(a = 1, 2)") == Numbers{1, 2});
  CHECK(arguments_of("gamma(scale = 2, 1)") == Numbers{1, 2});
  CHECK(arguments_of("bernoulli(1)") == Numbers{1});
  CHECK(arguments_of("lognormal(sdlog = 2, meanlog = -1)") == Numbers{-1, 2});
  const Numbers logs = arguments_of("lognormal(mean = 5, sd = 2)");
  const double variance = logs[1] * logs[1];
  CHECK(std::exp(logs[0] + variance / 2) == near(5));
  CHECK(5 * std::sqrt(std::expm1(variance)) == near(2));
}

TEST_CASE("correlated noise is grouped in the order of its names") {
  const Model model(
      "noise d, c, b, a ~ normal(0, [1, 2, 3, 4]); correlate d, a = 0.5; correlate c, d = [[1, 0.2], [0.2, 1]]" +
      a_species);
  REQUIRE(model.web.noise_groups.size() == 2);
  CHECK(model.web.noise_groups[0].noises == std::vector<std::size_t>{3, 1, 0});
  CHECK(model.web.noises[3].arguments[1].is(4));
  const Constants constants = resolve_constants(model.web);
  check_product(constants.factors[0].first, {1, 0, 0.5, 0, 1, 0.2, 0.5, 0.2, 1}, 3);
  CHECK(constants.factors[1].later == Numbers{1});
}

TEST_CASE("correlations at the edge of the possible work") {
  const auto factor = [](const std::string& correlation) {
    return resolve_constants(Model("noise a, b, c ~ normal(0, 1); correlate a, b, c = " + correlation + a_species).web)
        .factors[0]
        .first;
  };
  CHECK(factor("1") == Numbers{1, 0, 0, 1, 0, 0, 1, 0, 0});
  CHECK(factor("[[1, -1, 1], [-1, 1, -1], [1, -1, 1]]") == Numbers{1, 0, 0, -1, 0, 0, 1, 0, 0});
  check_product(factor("-0.5"), {1, -0.5, -0.5, -0.5, 1, -0.5, -0.5, -0.5, 1}, 3);
  CHECK_THROWS_WITH(factor("-0.5001"), Contains("E508"));
  CHECK_THROWS_WITH(factor("[[1, 1, 0.1], [1, 1, 0], [0.1, 0, 1]]"), Contains("E508"));
}

TEST_CASE("innovations keep the correlations stationary") {
  const Model model(
      "noise a, b ~ normal(0, 1) autocorr [0.5, -0.2]; correlate a, b = 0.3; noise c ~ beta(1, 1) autocorr = 1" +
      a_species);
  const Constants constants = resolve_constants(model.web);
  check_product(constants.factors[0].later, {0.75, 0.3 * 1.1, 0.3 * 1.1, 0.96}, 2);
  CHECK(constants.factors[1].later == Numbers{0});
}

TEST_CASE("new values of parameters are checked without loading again") {
  const Model model(R"(
    param s = 1; param low = 0; param p = 0.5; param k = 1; param memory = 0; param r = 0; param start = 1
    param d = 1; param inverse = 1 / d; param q = 1
    noise a, b, c ~ normal(1 / q, s); noise u ~ uniform(low, 1); noise f ~ bernoulli(p) autocorr memory; noise g ~ gamma(k, 1)
    correlate a, b, c = r
    species N { initial = start })");
  const std::size_t nodes = model.web.graph->size();
  const auto refused = [&](const std::string& name, double value, const std::string& reason) {
    CHECK_FALSE(model.quantity(name).structural);
    CHECK_THROWS_WITH(resolve_constants(model.web, {{model.id(name), value}}),
                      StartsWith("test.fw:") && Contains(reason));
  };
  refused("s", -0.5, "'sd' of 'a' must be at least 0, but it is -0.5");
  refused("low", 2, "at least 'min'");
  refused("p", 1.1, "from 0 to 1");
  refused("k", 0, "above 0");
  refused("memory", -2, "from -1 to 1");
  refused("r", 1.5, "from -1 to 1");
  refused("r", -0.9, "E508");
  refused("start", -1, "initial abundance");
  refused("d", 0, "'inverse' must be a finite number");
  refused("q", 0, "'mean' of 'a' must be a finite number");
  CHECK(resolve_constants(model.web, {{model.id("d"), 4}}).values[model.id("inverse")] == 0.25);
  CHECK(model.web.graph->size() == nodes);
}
