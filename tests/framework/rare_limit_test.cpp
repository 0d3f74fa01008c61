#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

/// The resident R stays at 2, and the parameter k is 0.5.
std::string invader_with_next(const std::string& next) {
  return "time discrete\nparam k = 0.5\nspecies R { initial = 2; next = R * exp(k * (2 - R)) }\n"
         "species I { initial = 1; next = " +
         next + " }\nguild I";
}

const std::string sapling_lottery = R"(time discrete
    for i in 1..2 {
      noise B[i] ~ lognormal(meanlog = 0, sdlog = 0.8)
      species T[i] {
        stage young { initial = 1; survival = 0.6; recruitment = B[i] * T[i].adult }
        stage adult { initial = 0.5; survival = 0.9; recruitment = T[i].young / C }
      }
    }
    guild T
    channel environment = B
    channel competition = C
    run { steps = 4000; replicates = 16 }
    scheme "environment-competition" {}
    let C = )";

}  // namespace

TEST_CASE("the rare limit survives cancellation, logs and swept exponents") {
  const auto [next, factor] = GENERATE(table<std::string, double>({
      {"I * (0.5 + 2 * (1 - exp(-I) - I * exp(-I)) / I^2)", 1.5},
      {"(exp(k * I) - 1 - k * I - (k * I)^2 / 2) / I^2", 0.125 / 6},
      {"R * ((1 + 0.03 * I / 0.7)^-0.7 - 1 + 0.03 * I) / I", 0.0009 * 1.7 / 0.7},
      {"(I - log(1 + I)) / I + (1 - cos(R * I)) / I + (I - tanh(I)) / I^2", 2.5 + 1.0 / 3},
      {"R * (1 - (1 + 0.3 * I / k)^-k)", 0.6},
      {"R * (1 - (k / (k + 0.3 * I))^k)", 0.6},
      {"sqrt(R^2 + 3 * I) - sqrt(R * R)", 0.75},
      {"(R + 3 * I)^2 - R * R", 12},
      {"(1 + R + I - sqrt((1 + R + I)^2 - 4 * R * I)) / 2", 2.0 / 3},
      {"exp(k + log(R + 3 * I)) - R * exp(k)", 3 * std::exp(0.5)},
      {"R * (1 - (R + I) / (R + 4 * I))", 3},
      {"exp(log(I) + 0.7 - I - k * R)", std::exp(-0.3)},
      {"10^(log10(I) + k)", std::sqrt(10)},
      {"exp(2 * k * log(I / R))", 0.5},
      {"I * exp(0.2 - I * log(I))", std::exp(0.2)},
      {"I * (3 + 1 / log(I))", 3},
      {"I * log(I^2) / log(R * I)", 2},
      {"R * (1 - k^I)", 2 * std::numbers::ln2},
      {"I * (3 + floor(k)^I)", 3},
      {"I^(1 + I) * 3", 3},
      {"R * logistic(log(I) + k)", 2 * std::exp(0.5)},
      {"I^k * (R * I)^(1 - k)", std::numbers::sqrt2},
      {"(I^k + (4 * I)^k)^(1 / k)", 9},
      {"I * exp(1 - (I / R)^k)", std::numbers::e},
      {"I^3 / I^(4 * k) * 3", 3},
      {"I * 3 * R^k / (R^k + I^k)", 3},
      {"I * I / min(3 * I, R)", 1.0 / 3},
      {"exp(log(min(3 * I, R)))", 3},
      {"I * (2 - exp(-R / I)) * tanh(k / I)", 2},
      {"I * (2 + floor(R - I) + ceil(I))", 4},
      {"I * 3 + I^2 * sin(1 / I)", 3},
      {"interpolate(1 - I, [k / 5 for k in -3..6], [0, 0, 0, 0, 0, 0, 0, 1, 0, 0])", 5},
  }));
  const Model model(invader_with_next(next));
  INFO(next);
  CHECK(model.table("invade m.fw --steps 20").value("I", "invader") == Approx(std::log(factor)).margin(1e-12));
  const Table swept = model.table("sweep m.fw --steps 20 --vary k=0.5,0.5001").where("k", "0.5");
  CHECK(swept.value("I", "invader") == Approx(std::log(factor)).margin(1e-12));
}

TEST_CASE("a parasitoid's rate does not depend on how clumped its attacks are") {
  const Model model(R"(time discrete
      param k = 0.5
      species H { initial = 10; next = 2 * H * f / (1 + 0.01 * H) }
      let f = (1 + 0.03 * P / k)^(-k)
      species P { initial = 1; next = H * (1 - f) }
      guild H, P)");
  const Table rates = model.table("sweep m.fw --steps 200 --invader P --vary k=0.2,2").where("term", "invader");
  CHECK_THAT(rates.column("mean"), ApproxEach(std::vector(2, std::log(3))).epsilon(1e-12));
}

TEST_CASE("a swept exponent decides between no growth, a finite rate and an infinite one") {
  const Model model(invader_with_next("exp(0.3 + k * log(I))"));
  const Table rates = model.table("sweep m.fw --steps 20 --vary k=0.9,1,1.1").where("term", "invader");
  CHECK(rates.texts("mean")[0] == "Inf");
  CHECK(rates.column("mean")[1] == Approx(0.3));
  CHECK(rates.texts("mean")[2] == "-Inf");
}

TEST_CASE("the rare limit holds in continuous time") {
  const Model model(R"(species R { initial = 1; growth = 1 - R }
      species I { initial = 1; derivative = I * (0.2 + I * log(I)) + R * (I - log(1 + I)) / I }
      guild I)");
  CHECK(model.table("invade m.fw --steps 20").value("I", "invader") == Approx(0.7).epsilon(1e-9));
}

TEST_CASE("a cancellation that holds only for positive values is checked in the run") {
  const Model model("param x = 1\n" + invader_with_next("(x * R + I - sqrt((x * R + I)^2 - 2 * x * R * I)) / 2"));
  const Finished run = model.foodweb("sweep m.fw --steps 20 --vary x=1,-1 --format csv");
  CHECK(Table(run.out).where("x", "1").value("I", "invader") == Approx(std::log(0.5)));
  CHECK_THAT(run.err, Contains("the invader I is infinite"));
}

TEST_CASE("a limit that cannot be found is not blamed on a supply") {
  const std::string next = GENERATE("I * (2 + sin(1 / I))", "I * log(-log(I))");
  const Finished run = Model(invader_with_next(next)).foodweb("invade m.fw --steps 20");
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("m.fw:4:") && Contains("cannot find the limit") && !Contains("invader_density"));
}

TEST_CASE("a ratio of sums over a guild with stages can be replayed at vanishing density") {
  const std::string ratio = "sum(T.young) / (0.1 * sum(T.adult))";
  const Model model(sapling_lottery +
                    (GENERATE(false, true) ? "if sum(T.adult) > 0 then " + ratio + " else 1" : ratio));
  const Table terms = model.table("decompose m.fw --invader 'T[1]'");
  CHECK(terms.value("T[1]", "delta_EC_covariance") == Approx(0.0096).margin(0.0005));
  const Table at_density = model.table("decompose m.fw --invader 'T[1]' --invader-density 1e-8");
  CHECK_THAT(terms.column("mean"), ApproxEach(at_density.column("mean")).margin(1e-7));
}

TEST_CASE("a channel that follows the invader's own stages cannot be replayed") {
  const Finished run =
      Model(sapling_lottery + "10 * T[1].young / T[1].adult").foodweb("decompose m.fw --invader 'T[1]'");
  CHECK_THAT(run.err, Contains("C depends on the stages or the past of the invader T[1]"));
}

TEST_CASE("an introduction is no growth of the invader") {
  const std::string pulse = GENERATE("B = 0.1", "B = B + 0.1", "B = max(B, 0.1)", "B = 0.01 * A", "B = 0");
  const std::string density = GENERATE("0", "1e-8");
  const Model model(R"(species A { initial = 0.1; growth = 1 - A - 0.5 * B }
      species B { initial = 0; growth = 1 - B - 0.5 * A }
      guild A, B
      at 150 { )" + pulse +
                    " }");
  INFO(pulse << " at " << density);
  CHECK(model.table("invade m.fw --steps 200 --invader B --invader-density " + density).value("B", "invader") ==
        Approx(0.5).margin(1e-6));
}

TEST_CASE("a one-off loss in proportion does count") {
  const Model model("species B { initial = 1; growth = 0.5 - B }\nat 150 { B = 0.1 * B }\nguild B");
  CHECK(model.table("invade m.fw --steps 200").value("B", "invader") == Approx(0.5 + std::log(0.1) / 100));
}

TEST_CASE("an introduction is no growth of a resident") {
  // By step 1500 the fastest decline is far past the range of a double.
  const double decline = GENERATE(0.01, 0.6);
  const std::string pulse = GENERATE("B = 5", "B = B + 5");
  const Model model(fmt::format(R"(time discrete
      species A {{ initial = 1; survival = 1 }}
      species B {{ initial = 1; survival = exp(-{}) }}
      at 1500 {{ {} }}
      guild A, B)",
                                decline, pulse));
  CHECK(model.table("invade m.fw --steps 2000 --invader A").value("A", "total") == Approx(decline).epsilon(1e-9));
}

TEST_CASE("an introduction of one stage leaves a decomposition as it is") {
  const std::string web = R"(time discrete
      noise E ~ lognormal(mean = 2, sd = 1)
      species A {
        stage seed { initial = 0; survival = 0.5; recruitment = E * A.adult / (1 + A.adult) }
        stage adult { initial = 0; recruitment = 0.4 * A.seed } }
      guild A
      channel e = E
      )";
  const std::string command = "decompose m.fw --scheme factorial --option channels=e --steps 200 --replicates 2 " +
                              std::string(GENERATE("", "--option method=resimulate", "--invader-density 1e-6"));
  CHECK(Model(web + "at 150 { A.seed = A.seed + 10 }").table(command).rows == Model(web).table(command).rows);
}
