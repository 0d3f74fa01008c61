#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

std::string either_solver() { return GENERATE(" --solver rk", " --solver cvode"); }

}  // namespace

TEST_CASE("both solvers give logistic growth") {
  const Model model("time continuous step 0.5\nspecies N { initial = 0.01; growth = 0.7 * (1 - N / 3) }");
  const Table series = model.table("simulate m.fw --steps 40 --tolerance 1e-10" + either_solver());
  REQUIRE(series.rows.size() == 41);
  for (std::size_t k = 0; k < series.rows.size(); ++k) {
    CHECK(series.column("N")[k] == Approx(3 / (1 + 299 * std::exp(-0.7 * series.column("t")[k]))).epsilon(1e-8));
  }
}

TEST_CASE("both solvers give the Lotka-Volterra invasion rates") {
  const Model model(R"(species A { initial = 0.1; growth = 1.0 * (1 - A - 0.6 * B) }
                       species B { initial = 0.1; growth = 0.5 * (1 - B - 1.2 * A) }
                       guild A, B)");
  const Table rates = model.table("invade m.fw --steps 200" + either_solver());
  CHECK(rates.value("A", "invader") == Approx(0.4).margin(1e-6));
  CHECK(rates.value("B", "invader") == Approx(-0.1).margin(1e-6));
}

TEST_CASE("the solvers agree under the same noise") {
  const Sandbox box;
  const std::string command =
      "simulate $SOURCE/models/diamond.fw --steps 60 --replicates 2 --tolerance 1e-10 --solver ";
  const std::vector<double> rk = box.table(command + "rk").column("C2");
  CHECK_THAT(box.table(command + "cvode").column("C2"), ApproxEach(rk).epsilon(1e-6));
}

TEST_CASE("auto hands a stiff web to CVODE, and says so") {
  const Model model(R"(species Slow { initial = 1; mortality = 0.1 }
                       species Fast { initial = 0.5; derivative = 1e8 * (Slow - Fast) })");
  CHECK(model.table("simulate m.fw --steps 10").column("Fast").back() == Approx(std::exp(-1)).epsilon(1e-4));
  CHECK(model.table("simulate m.fw --steps 10 --solver cvode").column("Fast").back() ==
        Approx(std::exp(-1)).epsilon(1e-4));
  CHECK_THAT(model.foodweb("simulate m.fw --steps 10 --format json").out, Contains("rk and cvode"));
  const Finished rk = model.foodweb("simulate m.fw --steps 10 --solver rk");
  CHECK(rk.status == 1);
  CHECK_THAT(rk.err, Contains("--solver cvode"));
}

TEST_CASE("no window in time is stepped over") {
  const auto [rate, area] = GENERATE(table<std::string, double>({
      {"if t > 10.5 and t < 10.501 then 1000 else 0", 1},
      {"if abs(t - 7.3) < 0.0005 then 1000 else 0", 1},
      {"if t % 1 < 0.01 then 5 else 0", 1},
      {"if sin(2 * pi * t) > cos(pi / 100) then 5 else 0", 1},
      {"interpolate(t, [3.2, 3.201, 3.202], [0, 1000, 0])", 1},
      {"interpolate(t, [1, 2, 3, 3.2, 3.201, 3.202, 4, 5, 6, 7], [0, 0, 0, 0, 1000, 0, 0, 0, 0, 0])", 1},
      {"floor(t * 3) / 590", 1},
  }));
  const Model model("species X { initial = 1; derivative = " + rate + " }");
  INFO(rate);
  CHECK(model.table("simulate m.fw --steps 20 --tolerance 1e-9" + either_solver()).column("X").back() ==
        Approx(1 + area).epsilon(1e-6));
}

TEST_CASE("an abundance can leave zero, and reach it in finite time") {
  const std::string solver = GENERATE(" --solver auto", " --solver cvode");
  const Model model(R"(species Rising { initial = 0; supply = t }
                       species Drying { initial = 1; derivative = -sqrt(Drying) })");
  const Table series = model.table("simulate m.fw --steps 4" + solver);
  CHECK(series.column("Rising").back() == Approx(8).epsilon(1e-4));
  CHECK(series.column("Drying")[1] == Approx(0.25).epsilon(1e-4));
  CHECK(series.column("Drying").back() == Approx(0).margin(1e-9));
}

TEST_CASE("a web too large to fuse gives the same path as a small one") {
  const Model model(R"(param n = 1
                       for j in 1..n { species N[j] { initial = 0.01; growth = (0.5 + j / 100) * (1 - N[j]) / (1 + N[j]^2) } })");
  const std::string command = "simulate m.fw --steps 10 --tolerance 1e-10";
  CHECK_THAT(model.table(command + " --set n=50").column("N[1]"),
             ApproxEach(model.table(command).column("N[1]")).epsilon(1e-8));
}

TEST_CASE("a season inside a step is seen, even if it is smooth or its edges read a species") {
  const std::string gain = GENERATE("exp(-((t % 1) - 0.55)^2 / (2 * 0.01^2)) / (0.01 * sqrt(2 * pi))",
                                    "if t % 1 > 0.4 * B and t % 1 < 0.5 * B then 10 else 0");
  const Model model("species A { initial = 1; growth = (" + gain +
                    ") - 0.5 }\nspecies B { initial = 1; growth = 1 - B }\nguild A");
  CHECK(model.table("invade m.fw --steps 20" + either_solver()).value("A", "invader") == Approx(0.5).margin(1e-3));
}

TEST_CASE("a narrow peak of a slow wave is not stepped over") {
  // It lasts about a two-hundredth of its period, and its integral over one is period × exp(-k/2) I0(k/2).
  const Model model(R"(param period = 365
      species N { initial = 1; growth = exp(-2e4 * sin(pi * t / period + 1)^2) })");
  const std::string solver = GENERATE("rk", "cvode");
  const Table series = model.table("simulate m.fw --steps 365 --solver " + solver);
  CHECK(std::log(series.column("N").back()) == Approx(365 / std::sqrt(2e4 * M_PI)).epsilon(1e-3));
}

TEST_CASE("a small stiff web with noise goes to the implicit method on the lanes, which is as accurate") {
  // Fast follows its target with a lag that the known solution has.
  const Model model(R"(noise z ~ uniform(1, 2)
                       species Fast { initial = 1; derivative = 2000 * (z + sin(t) - Fast) + cos(t) }
                       species Slow { initial = 1; growth = 0.01 * (Fast - z - sin(t)) })");
  const std::string command = "simulate m.fw --steps 400 --show z";
  CHECK_THAT(model.foodweb(command + " --format json").out, Contains("rk and rosenbrock"));
  const Table series = model.table(command);
  const std::vector<double> z = series.column("z");
  CHECK(series.column("Fast").back() == Approx(z[399] + std::sin(400)).epsilon(1e-6));
  CHECK(std::log(series.column("Slow").back()) == Approx(0.01 * (1 - z[399]) / 2000).margin(1e-7));
  CHECK(model.table(command + " --replicates 5").where("replicate", "1").rows == series.rows);
}

TEST_CASE("a species that leaves zero at a switch does not cost another its digits") {
  const std::string options = GENERATE("", " --solver cvode", " --tolerance 1e-9");
  const Model model(R"(species Alga { initial = 0.1; growth = 1 - Alga }
                       species Bloom { initial = 0; supply = if Alga > 0.5 then 1 else 0; mortality = 1 }
                       species Spore { initial = 1; growth = if t < 3 then -60 else 60 })");
  const Table series = model.table("simulate m.fw --steps 6" + options);
  CHECK(series.column("Spore").back() == Approx(1).epsilon(0.01));
  CHECK(series.column("Bloom").back() == Approx(1 - 9 * std::exp(-6)).epsilon(1e-4));
}
