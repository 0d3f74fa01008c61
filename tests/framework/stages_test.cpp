#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

std::string any_solver() { return " --solver " + std::string(GENERATE("rk", "cvode")); }

const std::string chemostat =
    "guild Alga\nspecies R { initial = 10; derivative = 10 - R - R / (R + 1) * Alga.cells }\n";

}  // namespace

TEST_CASE("a stage can fall to any share within a step, and come back") {
  const Model model(R"(param m = 13
      param hatching = 0
      species R { initial = 1; growth = 1 - R }
      species I {
        stage cell { initial = 1; growth = 10 + 180 * sin(2 * pi * t); mortality = m * R + 0.4; supply = hatching * I.cyst }
        stage cyst { initial = 0; mortality = 2; supply = 0.4 * I.cell } }
      guild R, I)");
  const std::string command = "invade m.fw --invader I --steps 200" + any_solver();
  CHECK(model.table(command).value("I", "invader") == Approx(-2).margin(1e-3));
  CHECK(model.table(command + " --set m=6.6").value("I", "invader") == Approx(3).margin(1e-3));
  CHECK(model.table(command + " --set m=6.6 --set hatching=1e-40").value("I", "invader") == Approx(3).margin(1e-3));
}

TEST_CASE("an invader's rate does not depend on the unit of a stage") {
  const Model model(R"(param F = 1
      species R { initial = 1; growth = 1 - R }
      species I {
        stage egg { initial = 0; mortality = 50 }
        stage ad { initial = 1; mortality = 0.3; supply = 20 / F * I.egg } }
      every 1 { I.egg = I.egg + F * I.ad / R }
      guild R, I)");
  const std::string command = "invade m.fw --invader I --steps 200" + any_solver();
  const std::string unit = GENERATE("1e-12", "1", "1e12", "1e20");
  CHECK(model.table(command + " --set F=" + unit).value("I", "invader") ==
        Approx(std::log(1 + 20 / 49.7) - 0.3).margin(3e-5));
}

TEST_CASE("stages that start each step empty are followed in any unit, as residents, invaders and in replay") {
  // The eggs hardly change, so they do nothing to keep the solver's steps short.
  const Model model(R"(param F = 1
      noise E ~ uniform(60, 140)
      for i in 1..2 {
        species X[i] {
          stage egg { initial = F; mortality = 0.01 }
          stage larva { initial = 0; supply = X[i].egg / F * (t % 1 < 0.5); mortality = 12 }
          stage adult { initial = 0; supply = 12 * X[i].larva; mortality = 9 } }
        every 1 offset 1 { X[i].egg = F * E * i * X[i].adult; X[i].larva = 0; X[i].adult = 0 }
      }
      guild X
      channel e = E)");
  const std::string options = any_solver() + " --steps 21 --burn-in 1 --replicates 1 --set F=";
  const std::string unit = GENERATE("1e-9", "1e15");
  INFO(options << unit);
  const auto adults = [&](const std::string& eggs) {
    return model.table("simulate m.fw" + options + eggs).column("X[1].adult");
  };
  CHECK(std::log(adults(unit).back()) == Approx(std::log(adults("1").back())).margin(1e-3));
  const std::string method = GENERATE("replay", "resimulate");
  const auto terms = [&](const std::string& eggs) {
    return model
        .table("decompose m.fw --scheme factorial --option channels=e --option method=" + method + options + eggs)
        .column("mean");
  };
  CHECK_THAT(terms(unit), ApproxEach(terms("1")).margin(1e-4));
}

TEST_CASE("an empty stage can start to fill at a jump that an abundance causes") {
  const Model model(R"(species Clock { initial = 1; growth = 1 }
      species X {
        stage egg { initial = 1e12 }
        stage larva { initial = 0; supply = if Clock > 2 then 1e-12 * X.egg else 0; mortality = 10 } })");
  CHECK(model.table("simulate m.fw --steps 1" + any_solver()).column("X.larva").back() ==
        Approx(0.1 * (1 - std::exp(-10 * (1 - std::log(2))))).epsilon(1e-4));
}

TEST_CASE("a long chain of stages fills from its first") {
  const Model model(R"(species X {
      for k in 1..40 {
        stage age[k] { initial = k == 1; supply = if k > 1 then 40 * X.age[k - 1] else 0; mortality = 40 } } })");
  CHECK(model.table("simulate m.fw --steps 1" + any_solver()).column("X.age[40]").back() ==
        Approx(std::exp(39 * std::log(40) - 40 - std::lgamma(40))).epsilon(1e-4));
}

TEST_CASE("a quota or a trait is refused as a stage at any density") {
  const auto [cells, quota] = GENERATE(table<std::string, std::string>({
      {"1 - 1 / Alga.quota", "R / (R + 1) - (Alga.quota - 1)"},
      {"Alga.quota / (1 + Alga.quota)", "Alga.quota * (R / Alga.quota - 1)"},
      {"1 - 1 / Alga.quota", "Alga.quota * (R - Alga.quota)"},
      {"1 - (Alga.quota - 2)^2", "0.1 * (2 - Alga.quota) * (1 + Alga.cells)"},
  }));
  const Model model(chemostat + "species Alga {\nstage cells { initial = 0.1; growth = " + cells +
                    "; mortality = 0.1 }\nstage quota { initial = 1; derivative = " + quota + " } }");
  const Finished run = model.foodweb("invade m.fw --steps 20 --invader-density " + std::string(GENERATE("0", "1")));
  CHECK(run.status == 2);
  CHECK_THAT(run.err,
             Contains("m.fw:5:") && Contains("Alga.quota") && Contains("no abundance") && !Contains("density"));
}

TEST_CASE("both advised forms of a quota give Droop's rate") {
  const Model model(chemostat + GENERATE(R"(let quota = Alga.nutrient / Alga.cells
      species Alga {
        stage cells { initial = 0.1; growth = 1 - 1 / quota; mortality = 0.1 }
        stage nutrient { initial = 0.1; supply = R / (R + 1) * Alga.cells; mortality = 0.1 } })",
                                         R"(species Quota { initial = 1; derivative = R / (R + 1) - (Quota - 1) }
      species Alga { stage cells { initial = 0.1; growth = 1 - 1 / Quota; mortality = 0.1 } })"));
  CHECK(model.table("invade m.fw --steps 200").value("Alga", "invader") == Approx(10.0 / 21 - 0.1).margin(1e-6));
}

TEST_CASE("a supplied stage is not taken for a quota") {
  const Model model(
      "guild X\nspecies X {\n" +
      std::string(GENERATE(
          "stage larva { initial = 1; supply = 1; mortality = 1 }; stage adult { initial = 1; supply = X.larva; "
          "mortality = 1 } }",
          "stage stocked { initial = 1; supply = 1; mortality = 1 }; stage wild { initial = 1; growth = 1 - X } }")));
  CHECK_THAT(model.foodweb("invade m.fw --steps 20").err, Contains("invader_density") && !Contains("quota"));
  CHECK(model.foodweb("invade m.fw --steps 20 --invader-density 1").status == 0);
}
