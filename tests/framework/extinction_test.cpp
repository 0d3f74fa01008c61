#include <algorithm>
#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

TEST_CASE("a prey that dips below the threshold inside a step is lost") {
  const Model model(R"(time continuous step 10
      species R { initial = 50; growth = 2 }
      species C { initial = 20; mortality = 0.6 }
      C eats R : linear(attack = 0.5, efficiency = 0.4))");
  const std::string command =
      "simulate m.fw --steps 2 --extinction 1e-6 --solver " + std::string(GENERATE("auto", "rk", "cvode"));
  const Table series = model.table(command);
  CHECK(series.column("R") == std::vector<double>{50, 0, 0});
  CHECK(series.column("C")[2] == Approx(0.000272).epsilon(0.002));
  CHECK_THAT(model.foodweb(command).err, Contains("R falls below the extinction threshold"));
}

TEST_CASE("each species is lost at the moment that it reaches the threshold, supply and all") {
  const Model model(R"(param stiffness = 0
      let r = if t % 1 < 0.5 then -8 else 8
      species A { initial = 1; growth = r; supply = t % 1 > 0.5 }
      species B { stage x { initial = 1; growth = r }; stage y { initial = 1; growth = r } }
      species Safe { initial = 5.6; growth = r }
      species SumA { initial = 1; supply = A }
      species SumB { initial = 1; supply = B }
      species Fast { initial = 1; derivative = stiffness * (SumA - Fast) })");
  const std::string how = GENERATE("--solver rk", "--solver cvode", "--set stiffness=1e7");
  const Table series = model.table("simulate m.fw --steps 2 --extinction 0.1 " + how);
  INFO(how);
  CHECK(series.column("A")[1] == 0);
  CHECK(series.column("SumA")[2] == Approx(1 + 0.9 / 8).epsilon(1e-5));
  CHECK(series.column("SumB")[2] == Approx(1 + 1.9 / 8).epsilon(1e-5));
  CHECK(series.column("Safe")[2] == Approx(5.6).epsilon(1e-3));
}

TEST_CASE("a pulse that goes below the threshold is final") {
  const Model model(std::string(GENERATE("species N { initial = 1; growth = 10 * (1 - N) }",
                                         "time discrete\nspecies N { initial = 1; next = N^0.01 }")) +
                    "\nat 1 { N = 0.001 * N }");
  CHECK(model.table("simulate m.fw --steps 2 --extinction 0.01").column("N") == std::vector<double>{1, 1, 0});
}

TEST_CASE("a loss in one replicate leaves the others as they were") {
  const Model model(R"(noise z ~ normal(0, 4)
      species N { initial = 1; growth = z * sin(2 * pi * t) }
      species M { initial = 1; supply = N; mortality = 1 })");
  const std::string command = "simulate m.fw --steps 6 --extinction 0.2 --replicates ";
  const Table all = model.table(command + "16");
  const std::vector<double> last = all.where("t", "6").column("N");
  CHECK(std::ranges::count(last, 0) > 2);
  CHECK(std::ranges::count(last, 0) < 14);
  CHECK(all.where("replicate", "1").rows == model.table(command + "1").rows);
}

TEST_CASE("a lost species stays lost in replay and in the invader's copy") {
  const Model model(R"(noise E ~ uniform(0, 2)
      species R { initial = 1; mortality = if t < 0.5 then 20 else 1; supply = t > 0.5 }
      species A { initial = 1; growth = E^2 * (1 + R) - A }
      guild A
      channel e = E
      run { extinction = 0.01 })");
  const std::string command =
      "decompose m.fw --scheme factorial --option channels=e --steps 40 --replicates 2 --invader-density " +
      std::string(GENERATE("0", "1e-9"));
  const Model without_r("noise E ~ uniform(0, 2)\nspecies A { initial = 1; growth = E^2 - A }\nguild A\nchannel e = E");
  CHECK_THAT(model.table(command).column("mean"), ApproxEach(without_r.table(command).column("mean")).margin(1e-5));
}
