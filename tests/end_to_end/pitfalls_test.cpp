// What users of other simulators have tripped over, each with the report that it comes from.
#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

std::string each_solver() { return GENERATE(" --solver auto", " --solver cvode"); }

double constant_value(const std::string& declarations, const std::string& expression) {
  return Model(declarations + "\nlet x = " + expression + "\nspecies A { initial = 1 }")
      .table("simulate m.fw --steps 1 --show x")
      .column("x")[0];
}

}  // namespace

TEST_CASE(
    "a dead species stays at exactly zero, and none goes negative (EcologicalNetworksDynamics.jl 65, "
    "BioEnergeticFoodWebs.jl 77)") {
  const Model model(R"(species R { initial = 1; growth = 1 - R }
      species Dead { initial = 0; growth = 5 }
      species C { initial = 1; mortality = 0.01 }
      C eats R, Dead : holling2(rate = 30, half = 0.01))");
  const Table series = model.table("simulate m.fw --steps 300" + each_solver());
  CHECK(series.column("Dead") == std::vector<double>(301, 0));
  CHECK(std::ranges::min(series.column("R")) >= 0);
}

TEST_CASE(
    "tiny numbers give no wrong rate, and extinction is explicit and reported (EcologicalNetworksDynamics.jl 8)") {
  const Model model(
      "species A { initial = 1; growth = 0.1 - A }\nspecies B { initial = 1; mortality = 0.2 }\nguild A, B");
  CHECK(model.table("invade m.fw --invader A --steps 5000 --burn-in 0" + each_solver()).value("A", "total") ==
        Approx(0.3).epsilon(1e-4));
  for (const double abundance : model.table("simulate m.fw --steps 4000").column("B"))
    REQUIRE(std::fpclassify(abundance) != FP_SUBNORMAL);
  const Finished run = model.foodweb("simulate m.fw --steps 40 --extinction 1e-3");
  CHECK(Table(run.out).column("B")[34] > 0);
  CHECK(Table(run.out).column("B")[35] == 0);
  CHECK_THAT(run.err, Contains("B falls below the extinction threshold"));
}

TEST_CASE("a Hill exponent of 1.2 runs near zero, and a real NaN is named (BioEnergeticFoodWebs.jl 76)") {
  const Model model(R"(species R { initial = 1; supply = if t < 5 then 1 else 0 }
      species C { initial = 50; mortality = 0.01 }
      C eats R : holling3(rate = 20, half = 1e-4, hill = 1.2))");
  const std::string solver = each_solver();
  CHECK(model.table("simulate m.fw --steps 30" + solver).column("R").back() == Approx(0).margin(1e-9));
  model.write("nan.fw", "species A { initial = 1; growth = gain }\n\nlet gain = sqrt(7.5 - t)");
  const Finished run = model.foodweb("simulate nan.fw" + solver);
  CHECK(run.status == 1);
  CHECK_THAT(run.err, Contains("nan.fw:3:") && Contains("of A is not a number") && Contains("t = 7.5"));
}

TEST_CASE("a NaN in a condition is not taken for false") {
  const Finished run = Model("time discrete\nspecies A { initial = 1; survival = if log(3.5 - t) > 0 then 1 else 0.5 }")
                           .foodweb("simulate m.fw");
  CHECK(run.status == 1);
  CHECK_THAT(run.err, Contains("t = 4") && Contains("the log of -0.5"));
}

TEST_CASE("a species that starts at zero is seen as extinct (BioEnergeticFoodWebs.jl 85)") {
  const Model model("species A { initial = 1; growth = 1 - A }\nspecies B { initial = 0; growth = 1 }\nguild A, B");
  CHECK_THAT(model.foodweb("invade m.fw --invader A").err, Contains("the resident B dies out"));
  CHECK_THAT(model.foodweb("simulate m.fw --extinction 1e-6").err, Contains("B falls below the extinction threshold"));
}

TEST_CASE("failed replicates are counted and never averaged in (BioEnergeticFoodWebs.jl 77)") {
  const Model model(R"(noise boom ~ bernoulli(0.005)
      species R { initial = 1; growth = (1 - R) + 100 * boom * R^2 }
      species A { initial = 1; growth = 0.25 }
      guild A
      run { steps = 100; replicates = 20 })");
  const Finished run = model.foodweb("invade m.fw --format csv" + each_solver());
  const double sound = Table(run.out).value("A", "invader", "replicates");
  CHECK(run.status == 1);
  CHECK((sound > 0 && sound < 20));
  CHECK(Table(run.out).value("A", "invader") == Approx(0.25));
  CHECK_THAT(run.err, Contains(std::to_string(20 - static_cast<int>(sound)) + " of 20 replicates failed"));
}

TEST_CASE("cannibalism works, and check warns when it is the only food (EcologicalNetworksDynamics.jl 174)") {
  const Model model("species A { initial = 1 }\nA eats A : linear(attack = 1, efficiency = 0.5)");
  CHECK(model.table("simulate m.fw --steps 2").column("A").back() == Approx(0.5).epsilon(1e-5));
  CHECK_THAT(model.foodweb("check m.fw").err, Contains("warning") && Contains("itself"));
}

TEST_CASE("^ binds tighter than minus (SLiM 99)") { CHECK(constant_value("", "-2^2") == -4); }

TEST_CASE("a negative exponent parses (JSBML 249)") { CHECK(constant_value("param h = 4", "h^-1") == 0.25); }

TEST_CASE("gamma is an ordinary name (Antimony 85)") { CHECK(constant_value("param gamma = 3", "gamma + 1") == 4); }

TEST_CASE("the user's e and I win in every pass (rxode2 1359)") {
  const Model model(R"(param e = 1e7
      species I { initial = 3; growth = e * (2 - I) }
      species E { initial = 1; growth = I^2 * e / 1e8 - E }
      guild E)");
  CHECK(model.table("invade m.fw --steps 20 --solver cvode").value("E", "invader") == Approx(0.4).epsilon(1e-5));
}

TEST_CASE("one and two threads give the same bytes (rxode2 1376)") {
  const std::string command =
      "simulate $SOURCE/models/diamond.fw --steps 100 --replicates 40" + each_solver() + " --threads ";
  CHECK(Sandbox().table(command + "1").rows == Sandbox().table(command + "2").rows);
}

TEST_CASE("a random draw inside an equation points to noise (libRoadRunner 421)") {
  const Finished run = Model("species A { initial = 1; growth = normal(0, 1) }").foodweb("simulate m.fw");
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("m.fw:1:35: error:") && Contains("noise"));
}

TEST_CASE("the path does not depend on what is printed (libRoadRunner 286, AMICI 726)") {
  const std::string command = "simulate $SOURCE/models/diamond.fw" + each_solver();
  CHECK(Sandbox().table(command + " --steps 300").column("C1")[300] ==
        Sandbox().table(command + " --steps 301 --burn-in 299 --show M1").column("C1")[1]);
}

TEST_CASE("the step-limit message gives the time, the likely species and the setting to change (odin 242)") {
  const Finished run =
      Model("species Calm { initial = 1; growth = 1 - Calm }\nspecies Wild { initial = 0.4; growth = Wild }")
          .foodweb("simulate m.fw");
  CHECK(run.status == 1);
  CHECK(run.out.empty());
  CHECK_THAT(run.err, Contains("m.fw:2:") && Contains("t = 2.5") && Contains("Wild") && Contains("--tolerance"));
}

TEST_CASE("pulses, noise, data rows and jumps are hit exactly (pomp 111)") {
  const Model model(R"(noise z ~ uniform(0, 1)
      data rain = series(file = "rain.csv", column = "mm", mode = "linear", time = "day")
      species Jump { initial = 1; supply = if t > 10.5 then 1 else 0 }
      species Noise { initial = 1; supply = z }
      species Rain { initial = 1; supply = rain }
      species Pulsed { initial = 1 }
      every 5 { Pulsed = 2 * Pulsed })");
  model.write("rain.csv", "day,mm\n3.3,0\n3.301,1000\n3.302,0\n");
  const Table series = model.table("simulate m.fw --steps 11 --show z --tolerance 1e-9" + each_solver());
  CHECK(series.column("Jump").back() == Approx(1.5).epsilon(1e-9));
  CHECK(series.column("Noise")[8] - series.column("Noise")[7] == Approx(series.column("z")[7]).epsilon(1e-8));
  CHECK(series.column("Rain").back() == Approx(2).epsilon(1e-6));
  CHECK(series.column("Pulsed").back() == 8);
}
