// Residents that are slow, unbounded, unstable or long in memory.
#include <fmt/format.h>

#include <cmath>

#include "tests/models/verdicts.hpp"

using namespace foodweb::testing;

namespace {

const std::string slow_trees = R"(param r = 0.002
    species Oak { initial = 0.01; growth = r * (1 - Oak - 0.5 * Ash) }
    species Ash { initial = 0.01; growth = r * (1 - Ash - 1.5 * Oak) }
    guild Oak, Ash)";

const std::string rivals = R"(species A { initial = a; growth = 1 + za - A - 1.5 * B }
    species B { initial = 0.1; growth = 1 + zb - B - 1.5 * A }
    species I { initial = 0.1; growth = 0.9 - I - 1.5 * A - 0.3 * B }
    noise za, zb ~ normal(0, sd)
    param a = 0.1; param sd = 0
    guild A, B)";

}  // namespace

TEST_CASE("slow residents are waited for") {
  const Model model(slow_trees);
  const Verdicts chosen(model, "invade m.fw");
  chosen.check("Oak", 0.001, 1e-7);
  chosen.check("Ash", -0.001, 1e-7);
  const Verdicts set(model, "invade m.fw --invader Ash --steps 2000");
  set.check_withheld("Ash", "Oak is still rising");
  Verdicts(model, "invade m.fw" + set.advised()).check("Ash", -0.001, 1e-7);
}

TEST_CASE("a withheld verdict reads as such in the table, the figures and a stored result") {
  const Model model(slow_trees);
  REQUIRE(model.foodweb("invade m.fw --steps 2000 --output r.json --plot bars.svg").status == 0);
  CHECK_THAT(model.foodweb("plot r.json --format table").out,
             Contains("No verdict for Ash: Oak is still rising") && !Contains("can invade"));
  CHECK_THAT(model.read("bars.svg"), Contains("no verdict") && !Contains("too close"));
  const Model swept(slow_trees + "\nparam steps = 1; param reason = 1");
  REQUIRE(swept.foodweb("sweep m.fw --vary r=0.001,1 --vary steps=1,2 --steps 2000 --output r.json --plot map.svg")
              .status == 0);
  CHECK_THAT(swept.read("map.svg"), Contains("no verdict"));
  CHECK_THAT(swept.foodweb("plot r.json --format table").out,
             Contains("Oak can invade at 2 of 4 points (2 with no verdict)"));
  // Parameters may have the names of a verdict's keys.
  REQUIRE(swept.foodweb("sweep m.fw --vary reason=3 --vary steps=5 --output named.json").status == 0);
  CHECK(swept.foodweb("plot named.json --format json").out == swept.read("named.json"));
  CHECK(nlohmann::json::parse(swept.read("named.json")).at("verdicts").at(0).at("steps") == 5);
}

TEST_CASE("a chemostat may be written in seconds") {
  const Model model(R"(param D = 0.3 / 86400
      species S { initial = 10; supply = D * 10; mortality = D }
      species A { initial = 1e6; mortality = D }
      species B { initial = 1e6; mortality = D }
      A eats S : monod(rate = 1 / 86400 / 1e8, half = 0.5, efficiency = 1e8)
      B eats S : monod(rate = 1.2 / 86400 / 1e8, half = 0.8, efficiency = 1e8)
      guild A, B)");
  const double left_by_a = 0.5 * 0.3 / 0.7;
  Verdicts(model, "invade m.fw --invader B").check("B", (1.2 * left_by_a / (0.8 + left_by_a) - 0.3) / 86400, 1e-10);
}

TEST_CASE("a drift is seen before it touches the invader's rate") {
  const auto [text, rate] = GENERATE(table<std::string, double>(
      {{"species A { initial = 1e-12; growth = 0.001 * (1 - A) }\nspecies I { initial = 1; growth = 0.5 - A }", -0.5},
       {"species A { initial = 1000; growth = -0.001 }\nspecies I { initial = 1; growth = if A > 1 then 0.1 else -0.1 "
        "}",
        -0.1},
       {"time discrete\nspecies I { stage a { initial = 1; survival = 0.9999 }\nstage b { initial = 1e-9; survival = "
        "1.0002 } }",
        std::log(1.0002)}}));
  const Model model(text + "\nguild I");
  Verdicts(model, "invade m.fw").check("I", rate, 1e-7);
  CHECK(Verdicts(model, "invade m.fw --steps 2000").of("I").value("withheld", false));
}

TEST_CASE("noise hides no slow resident") {
  const Model model(R"(noise z ~ normal(0, 0.05)
      species A { initial = 0.001; growth = 0.001 * (1 - A) + z }
      species I { initial = 1; growth = 0.001 * (0.7 - A) }
      guild I)");
  Verdicts(model, "invade m.fw").check("I", -3e-4, 1e-4);
  CHECK(Verdicts(model, "invade m.fw --steps 2000").of("I").value("withheld", false));
}

TEST_CASE("what cannot touch the invader need not settle") {
  const Model model(R"(species A { initial = 0.1; growth = 1 - A }
      species Litter { initial = 0; supply = A }
      species I { initial = 1; growth = 0.5 - A }
      guild I)");
  const Verdicts chosen(model, "invade m.fw");
  chosen.check("I", -0.5, 1e-6);
  CHECK(chosen.of("I").at("steps") == 2000);
}

TEST_CASE("a resident that no run can wait for gives no verdict") {
  const auto [resident, reason] =
      GENERATE(table<std::string, std::string>({{"initial = 1; growth = 0.01", "A grows without limit"},
                                                {"initial = 0.01; growth = 3e-12 * (1 - A)", "A is still rising"}}));
  const Model model("species A { " + resident + " }\nspecies B { initial = 1; growth = 0.1 - 0.001 * A }\nguild B");
  Verdicts(model, "invade m.fw").check_withheld("B", reason);
}

TEST_CASE("search counts no candidate that has not settled") {
  const Model model(R"(param r1 = 0.5; param r2 = 0.5
      species A { initial = 0.01; growth = r1 * (1 - A - 0.5 * B) }
      species B { initial = 0.01; growth = r2 * (1 - B - 1.5 * A) }
      guild A, B)");
  const std::string options =
      GENERATE("--goal invasion", "--goal invasion --steps 2000", "--goal persistence --generations 10",
               "--goal persistence --generations 10 --steps 2000");
  INFO(options);
  CHECK(Verdicts(model, "search m.fw --vary r1=1e-6:1 --vary r2=1e-6:1 " + options).result.at("search").at("found") ==
        false);
}

TEST_CASE("stability is that of a run that has settled, or warns") {
  const Model model(slow_trees);
  CHECK(model.table("decompose m.fw --scheme stability").value("guild", "cv") < 1e-6);
  CHECK_THAT(model.foodweb("decompose m.fw --scheme stability --steps 2000").err,
             Contains("warning: the run of the whole community has not settled"));
}

TEST_CASE("residents are nudged off an unstable start") {
  const Model model(R"(time discrete
      param N0 = 1
      species A { initial = N0; next = A * exp(3 * (1 - A - B)) }
      species B { initial = 0.1; next = B * 1.9 / (1 + A + B) }
      guild A, B)");
  const Verdicts chosen(model, "invade m.fw --invader B");
  chosen.check("B", 0.035, 0.001);
  CHECK_THAT(chosen.messages, Contains("nudged"));
  const Verdicts set(model, "invade m.fw --invader B --steps 2000");
  set.check_withheld("B", "unstable state");
  CHECK(set.of("B").at("rate") == Approx(std::log(0.95)));
  CHECK(model.table("decompose m.fw --scheme stability --without B").value("A", "cv") > 0.5);
}

TEST_CASE("residents that can end in either of two states get no verdict, or a warning") {
  const Model model(rivals);
  Verdicts(model, "invade m.fw --invader I").check_withheld("I", "saddle");
  Verdicts(model, "invade m.fw --invader I --steps 2000").check_withheld("I", "the rate is -0.6 or 0.6");
  Verdicts(model, "invade m.fw --invader I --set sd=0.1").check_withheld("I", "settle in different states");
  const Verdicts apart(model, "invade m.fw --invader I --set a=0.12");
  apart.check("I", -0.6, 1e-6);
  CHECK_THAT(apart.messages, Contains("warning: the rate of I depends on where the residents start"));
}

TEST_CASE("one replicate of strongly autocorrelated noise gives no more false verdicts than it may") {
  constexpr int pairs = 200;
  const Model model(R"(time discrete
      param seed = 1
      run { seed = seed; replicates = 1 }
      noise z, y ~ normal(0, 0.3) autocorr 0.98
      species A { initial = 0.5; next = A * 2 * exp(z) / (1 + A + B) }
      species B { initial = 0.5; next = B * 2 * exp(y) / (1 + A + B) }
      guild A, B)");
  const Verdicts all(
      model, fmt::format("sweep m.fw --invader A --vary seed=1:{0}:{0} {1}", pairs, GENERATE("", "--steps 2000")));
  const auto is_given = [](const nlohmann::json& verdict) { return verdict.at("verdict") != "too close to call"; };
  REQUIRE(all.result.at("verdicts").size() == pairs);
  // Two standard errors above 5% of 200.
  CHECK(std::ranges::count_if(all.result.at("verdicts"), is_given) <= 16);
}

TEST_CASE("few steps give few degrees of freedom") {
  // The four rates have a mean of 2.6 standard errors, which is clear with 19 degrees of freedom and not with 3.
  const Model model(
      "time discrete\nspecies I { initial = 1; next = I * exp(if t % 2 == 0 then 0.5 else 2.5) }\nguild I");
  const Verdicts few(model, "invade m.fw --steps 4 --burn-in 0");
  CHECK(few.of("I").at("se") == Approx(1 / std::sqrt(3)));
  CHECK(few.of("I").at("verdict") == "too close to call");
}

TEST_CASE("a point's length and result do not depend on the other points") {
  const Model model(R"(param r = 1
      noise z ~ normal(0, 0.1 * r)
      species Oak { initial = 0.01; growth = r * (1 - Oak - 0.5 * Ash) + z }
      species Ash { initial = 0.01; growth = r * (1 - Ash - 1.5 * Oak) }
      guild Oak, Ash)");
  const Verdicts all(model, "sweep m.fw --vary r=0.0005,0.002,0.02,1 --replicates 3");
  CHECK(all.result.at("verdicts").at(0).at("steps") > all.result.at("verdicts").at(7).at("steps"));
  for (const std::size_t point : {0U, 2U, 3U}) {
    const nlohmann::json& among = all.result.at("verdicts").at(2 * point + 1);
    CHECK(Verdicts(model, "sweep m.fw --invader Ash --replicates 3 --vary r=" + among.at("r").dump()).of("Ash") ==
          among);
  }
}

TEST_CASE("a large guild gets one summary of who is lost without whom") {
  const Model model(R"(for i in 1..19 { species N[i] { initial = 0.1; growth = 1 + i / 10 - sum(N) - 0.5 * N[i] } }
      guild N)");
  const Verdicts all(model, "invade m.fw");
  CHECK(all.result.at("warnings").size() == 1);
  CHECK_THAT(all.messages,
             Contains("in the free run without N[19]: N[1], N[2]") && Contains("--among") && Contains("up to 12"));
}

TEST_CASE("a species that is refilled does not die out") {
  const Model model(R"(param period = 1
      time continuous step 48
      species R { initial = 1; derivative = -R * Y / (0.01 + R) }
      species Y { initial = 1; growth = R / (0.01 + R) }
      every period { Y = 0.2 * Y; R = 1 })");
  const Finished run =
      model.foodweb(std::string("simulate m.fw ") + GENERATE("--steps 40", "--steps 400 --set period=150"));
  CHECK(run.status == 0);
  CHECK_THAT(run.err, !Contains("dies out"));
}
