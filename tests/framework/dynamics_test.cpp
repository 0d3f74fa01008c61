#include <cmath>
#include <numeric>

#include "framework/random/quantile_table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb;
using namespace foodweb::testing;

namespace {

double mean_of(const std::vector<double>& x) {
  return std::accumulate(x.begin(), x.end(), 0.0) / static_cast<double>(x.size());
}

double covariance_of(const std::vector<double>& x, const std::vector<double>& y, std::ptrdiff_t lag = 0) {
  const double products = std::inner_product(x.begin() + lag, x.end(), y.begin(), 0.0);
  return products / static_cast<double>(std::ssize(x) - lag) - mean_of(x) * mean_of(y);
}

const std::string bystander = "time discrete\nspecies X { initial = 1; survival = 1 }\n";

}  // namespace

TEST_CASE("each distribution has its mean and variance") {
  const Model model(bystander + R"(noise a ~ normal(2, 3)
      noise b ~ lognormal(mean = 2, sd = 0.5)
      noise c ~ uniform(1, 4)
      noise d ~ beta(2, 3)
      noise e ~ gamma(shape = 3, scale = 2)
      noise f ~ bernoulli(0.2)
      noise g ~ normal(5, 0))");
  const Table draws = model.table("simulate m.fw --steps 40000 --show a,b,c,d,e,f,g");
  const std::vector<std::tuple<std::string, double, double>> moments{
      {"a", 2, 9}, {"b", 2, 0.25}, {"c", 2.5, 0.75}, {"d", 0.4, 0.04}, {"e", 6, 12}, {"f", 0.2, 0.16}, {"g", 5, 0}};
  for (const auto& [name, mean, variance] : moments) {
    INFO(name);
    const std::vector<double> x = draws.column(name);
    CHECK(mean_of(x) == Approx(mean).margin(4 * std::sqrt(variance / 40000)));
    CHECK(covariance_of(x, x) == Approx(variance).epsilon(0.04));
  }
}

TEST_CASE("correlation and autocorrelation hold together, from the first step") {
  const Model model(bystander + R"(noise a ~ normal(0, 1) autocorr 0.7
      noise b ~ normal(0, 1) autocorr 0.2
      noise c, d ~ normal(0, 1)
      correlate a, b = 0.5
      correlate c, d = -1)");
  const Table draws = model.table("simulate m.fw --steps 40000 --show a,b,c,d");
  const std::vector<double> a = draws.column("a");
  CHECK(covariance_of(a, a) == Approx(1).margin(0.04));
  CHECK(covariance_of(a, a, 1) == Approx(0.7).margin(0.04));
  CHECK(covariance_of(a, draws.column("b")) == Approx(0.5).margin(0.03));
  CHECK(covariance_of(a, draws.column("c")) == Approx(0).margin(0.03));
  CHECK(draws.column("c")[17] == -draws.column("d")[17]);
  const std::vector<double> first =
      model.table("simulate m.fw --steps 1 --replicates 8000 --show a").where("t", "0").column("a");
  CHECK(covariance_of(first, first) == Approx(1).margin(0.06));
}

TEST_CASE("a noise variable's draws depend on its name, the seed and the replicate alone") {
  const Model model(bystander + "noise a ~ normal(0, 1)");
  model.write("more.fw", bystander + "noise A, z ~ normal(0, 1)\nnoise a ~ normal(0, 1)");
  const auto third = [&](const std::string& rest) {
    return model.table("simulate --steps 5 --show a " + rest).where("replicate", "3").column("a");
  };
  CHECK(third("m.fw --replicates 3") == third("more.fw --replicates 40"));
  CHECK(third("m.fw --replicates 3") != third("m.fw --replicates 3 --seed 2"));
}

TEST_CASE("quantile tables match the exact inverse, even for extreme shapes") {
  const auto [a, b] = GENERATE(table<double, double>({{0.5, 0.5}, {0.01, 0.02}, {50, 50}, {2, 300}}));
  for (const auto distribution : {Noise::Distribution::beta, Noise::Distribution::gamma}) {
    const QuantileTable quantiles(distribution, a, b);
    for (int k = -70; k <= 70; ++k)
      CHECK(quantiles(k * 0.103) == Approx(quantiles.exact(k * 0.103)).epsilon(1e-8).margin(1e-8));
  }
  // The arcsine distribution's quartile is sin(pi / 8)^2.
  CHECK(QuantileTable(Noise::Distribution::beta, 0.5, 0.5)(-0.6744897501960817) ==
        Approx(2 * std::log(std::sqrt(2) - 1)));
}

TEST_CASE("data series cycle, resample whole rows, and interpolate") {
  const Model model(R"(data cycled = series(file = "rain.csv", column = "mm", mode = "cycle")
      data drawn = series(file = "rain.csv", column = "mm", mode = "resample")
      data day = series(file = "rain.csv", column = "day", mode = "resample")
      data line = series(file = "rain.csv", column = "mm", mode = "linear", time = "day")
      species Fallen { initial = 0; supply = line })");
  model.write("rain.csv", "day,mm\n0.5,5\n1.5,15\n2.25,22.5\n");
  const Table series = model.table("simulate m.fw --steps 3000 --show cycled,drawn,day,line");
  CHECK(series.column("cycled")[4] == 15);
  CHECK(series.column("line")[1] == 10);
  CHECK(series.column("Fallen")[3] == Approx(2.5 + 10 + 14.0625 + 16.875).epsilon(1e-9));
  const std::vector<double> drawn = series.column("drawn");
  CHECK(covariance_of(drawn, series.column("day")) == Approx(covariance_of(drawn, drawn) / 10));
  CHECK(mean_of(drawn) == Approx(42.5 / 3).margin(0.5));
  CHECK(covariance_of(drawn, drawn, 1) == Approx(0).margin(4));
}

TEST_CASE("pulses are simultaneous, and come after the reported state") {
  const Model model(R"(species A { initial = 1 }
      species B { initial = 2 }
      species C { initial = 0 }
      every 2 offset 1 { A = B; B = A }
      at 2 { C = 7 })");
  const Table series = model.table("simulate m.fw --steps 4");
  CHECK(series.column("A") == std::vector<double>{1, 1, 2, 2, 1});
  CHECK(series.column("C") == std::vector<double>{0, 0, 0, 7, 7});
}

TEST_CASE("next, lag and t in discrete time") {
  const Model model(R"(time discrete step 0.1
      species A { initial = 1; next = A + 1 }
      species B { initial = 0; next = 10 * next(A) + lag(A, 2) }
      species C { initial = 3; next = C - 2; minimum = 0 })");
  const Table series = model.table("simulate m.fw --steps 4");
  CHECK(series.column("B") == std::vector<double>{0, 21, 31, 41, 52});
  CHECK(series.column("C") == std::vector<double>{3, 1, 0, 0, 0});
  CHECK(series.texts("t")[3] == "0.3");
}

TEST_CASE("a negative abundance stops the run, with the species, the time and the line") {
  const Model model("time discrete\nspecies C { initial = 3; next = C - 2 }");
  const Finished run = model.foodweb("simulate m.fw");
  CHECK(run.status == 1);
  CHECK(run.out.empty());
  CHECK_THAT(run.err, Contains("m.fw:2:") && Contains("C would become negative") && Contains("t = 1") &&
                          Contains("minimum = 0"));
  model.write("flow.fw", "species C { initial = 3; derivative = -2 }");
  CHECK_THAT(model.foodweb("simulate flow.fw").err, Contains("C would become negative"));
}

TEST_CASE("a species comes back from far below the range of a double") {
  const std::string species =
      GENERATE("species N { initial = 1; growth = r }", "time discrete\nspecies N { initial = 1; survival = exp(r) }",
               "time discrete\nspecies N { initial = 1; next = exp(r) * (2 * N - lag(N, 1) * exp(lag(r, 1)) * (t > 0) "
               "- N * (t == 0)) }");
  const Model model("let r = if t < 2000 then -1 else 1\n" + species);
  const std::vector<double> path = model.table("simulate m.fw --steps 4000 --tolerance 1e-10").column("N");
  INFO(species);
  CHECK(std::log(path[600]) == Approx(-600).epsilon(1e-6));
  CHECK(path[2000] == 0);
  CHECK(path[4000] == Approx(1).epsilon(1e-4));
}

TEST_CASE("a supply revives a species whatever its past decline") {
  const Model model("species N { initial = 1; mortality = 1 }\nat 3000 { N = N + 2 }");
  CHECK(model.table("simulate m.fw --steps 3001").column("N").back() == Approx(2 / std::exp(1)).epsilon(1e-5));
}
