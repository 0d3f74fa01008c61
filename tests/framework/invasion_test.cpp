#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

TEST_CASE("an invader with stages grows at its matrix's leading eigenvalue") {
  const std::string resident = "species R { initial = 1; survival = 1 }\nguild X\n";
  const Model model("time discrete step 0.5\n" + resident + R"(species X {
      stage young { initial = 1; recruitment = 3 * X.old * R / (1 + X) }
      stage old { initial = 0; survival = 0.5; recruitment = 0.5 * X.young } })");
  const std::string density = GENERATE("0", "1e-9");
  CHECK(model.table("invade m.fw --steps 400 --invader-density " + density).value("X", "invader") ==
        Approx(2 * std::log(1.5)).epsilon(1e-8));
  model.write("flow.fw", R"(species X {
      stage young { initial = 1; supply = 3 * X.old; mortality = 1 + X }
      stage old { initial = 0; supply = X.young; mortality = 3 } }
      guild X)");
  CHECK(model.table("invade flow.fw --steps 100 --invader-density " + density).value("X", "invader") ==
        Approx(0).margin(1e-5));
}

TEST_CASE("an invader's own past counts in its growth") {
  const Model model("time discrete\nspecies X { initial = 1; next = (X + lag(X, 1)) / (1 + X) }\nguild X");
  CHECK(model.table("invade m.fw").value("X", "invader") == Approx(std::log((1 + std::sqrt(5)) / 2)));
}

TEST_CASE("a supplied species needs an invader density, and has no supply while absent") {
  const Model model(R"(time discrete
      species A { initial = 1; survival = 0.5; recruitment = 3 / (1 + B) }
      species B { initial = 1; next = 2 * B / (1 + B + A) }
      guild A)");
  const Finished refused = model.foodweb("invade m.fw");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("m.fw:2:") && Contains("invader_density"));
  CHECK(model.table("invade m.fw --invader-density 2").value("A", "invader") == Approx(std::log(2.5 / 2)));
}

TEST_CASE("total takes off the residents' mean rate, which survives any decline") {
  const Model model(R"(species A { initial = 1; growth = 0.1 - A }
      species B { initial = 1; mortality = 0.2 }
      species C { initial = 1; mortality = 0.6 }
      guild A, B, C)");
  const std::string command = "invade m.fw --steps 10000 --burn-in 5000 --invader A";
  CHECK(model.table(command).value("A", "total") == Approx(0.5).epsilon(1e-5));
  CHECK(model.table(command + " --solver cvode").value("A", "total") == Approx(0.5).epsilon(1e-4));
  CHECK(model.table(command + " --option weights=none").value("A", "total") == Approx(0.1));
  CHECK(model.table(command + " --without C").value("A", "total") == Approx(0.3).epsilon(1e-5));
  const std::string messages = model.foodweb(command + " --replicates 20").err;
  CHECK_THAT(messages, Contains("warning: the resident B dies out in the free run without A") && Contains("20 of 20") &&
                           Contains("assemble"));
}

TEST_CASE("a resident that touches zero is measured between its non-zero abundances") {
  const Model model(R"(time discrete
      species A { initial = 1; survival = 1 }
      species B { initial = 1; next = if t % 2 == 1 then 0 else t + 2 }
      guild A, B)");
  CHECK(model.table("invade m.fw --invader A --steps 20 --burn-in 10").value("A", "total") ==
        Approx(-std::log(20.0 / 12) / 10));
}

TEST_CASE("the verdict follows the standard error, from batch means if there is one replicate") {
  const Model model("param r = 0\nnoise z ~ normal(0, 1)\nspecies A { initial = 1; growth = r + z - A }\nguild A");
  const std::string replicates = GENERATE("1", "30");
  const std::string command = "invade m.fw --replicates " + replicates;
  CHECK_THAT(model.foodweb(command).out, Contains("too close to call"));
  CHECK_THAT(model.foodweb(command + " --set r=0.3").out, Contains("A can invade"));
  CHECK_THAT(model.foodweb(command + " --set r=-0.3").out, Contains("A cannot invade"));
  CHECK(model.table(command).value("A", "invader", "se") ==
        Approx(1 / std::sqrt(1000 * std::stod(replicates))).epsilon(0.35));
}

TEST_CASE("a channel holds the time average of the quantity that it names") {
  const Model model(R"(noise z ~ normal(0, 0.5)
      let M = exp(z)
      let wave = t % 1
      species A { initial = 1; growth = -M + wave^2 - A }
      guild A
      channel of_m = M
      channel of_z = z
      channel of_wave = wave)");
  const std::string command =
      "decompose m.fw --scheme factorial --option method=" + std::string(GENERATE("replay", "resimulate")) +
      " --option channels=";
  CHECK(model.table(command + "of_m").value("A", "delta_of_m") == Approx(0).margin(1e-9));
  CHECK(model.table(command + "of_z").value("A", "delta_of_z") == Approx(1 - std::exp(0.125)).margin(0.003));
  CHECK(model.table(command + "of_wave").value("A", "delta_of_wave") == Approx(1.0 / 12).margin(1e-6));
}

TEST_CASE("noise that also acts past a held channel still does so") {
  const Model model(
      "noise z ~ normal(0, 0.5)\nlet M = exp(z)\nspecies A { initial = 1; growth = z^2 - M }\nguild A\nchannel m = M");
  const Table terms = model.table("decompose m.fw --scheme factorial --option channels=m --option method=resimulate");
  CHECK(terms.value("A", "delta_m") == Approx(0).margin(1e-9));
}

TEST_CASE("a resident may explode when its limit is held") {
  const Table terms =
      Sandbox().table("decompose $SOURCE/models/annual-plants.fw --option method=resimulate --replicates 16");
  const Table replayed = Sandbox().table("decompose $SOURCE/models/annual-plants.fw --replicates 16");
  CHECK(terms.value("N[1]", "delta_0") == Approx(replayed.value("N[1]", "delta_0")).margin(1e-9));
  CHECK(terms.value("N[1]", "delta_EC", "replicates") == 16);
}

TEST_CASE("a quantity with no finite mean is not quietly left free") {
  const Model model(
      "noise z ~ normal(0, 1)\nlet E = sqrt(z)\nspecies A { initial = 1; growth = if z > 0 then E else 0 }\nguild "
      "A\nchannel c = E");
  const Finished run = model.foodweb("decompose m.fw --scheme factorial --option channels=c --option method=" +
                                     std::string(GENERATE("replay", "resimulate")));
  CHECK(run.status == 1);
  CHECK_THAT(run.err, Contains("m.fw:2:") && Contains("E has no finite mean"));
}

TEST_CASE("scaling factors cancel the residents' share of a common limiting factor") {
  const Model model(R"(noise z ~ normal(0, 0.3)
      let E = z
      species R { initial = 1; growth = 1 + E - R - A - B }
      species Q { initial = 1; growth = 1 - E - Q }
      param q = 0
      species A { initial = 1; growth = 3 * (R - 0.4) + q * Q }
      species B { initial = 1; growth = 0.5 * (R - 0.5) + 0.2 * E^2 }
      guild A, B
      channel environment = E
      channel competition = R, Q
      scheme "environment-competition" { weights = "scaling" })");
  const Table terms = model.table("decompose m.fw --invader A --replicates 16");
  CHECK(terms.value("A", "delta_E") == Approx(-6 * 0.2 * 0.09).epsilon(0.03));
  const Finished none = model.foodweb("decompose m.fw --invader A --replicates 2 --set q=3");
  CHECK(none.status == 1);
  CHECK_THAT(none.err, Contains("no scaling factors for A"));
}

TEST_CASE("extinction never touches an invader") {
  const Model model(
      "species A { initial = 1; growth = 0.1 - A }\nguild A\nrun { extinction = 0.01; invader_density = 1e-6 }");
  CHECK(model.table("invade m.fw").value("A", "invader") == Approx(0.1).epsilon(1e-4));
}

TEST_CASE("an invader that leaves no descendants has a rate of minus infinity") {
  const Model model("time discrete\nspecies A { initial = 1; survival = if t % 10 == 0 then 0 else 2 }\nguild A");
  const Finished run = model.foodweb("invade m.fw");
  CHECK_THAT(run.out, Contains("A cannot invade"));
  CHECK_THAT(run.err, Contains("infinite"));
}

TEST_CASE("a resident that is lost late in the run is reported, and has not persisted") {
  const Model model(
      "species A { initial = 1; growth = 1 - A }\nspecies B { initial = 1; growth = 1 - B }\nat 1700 { B = 0 }\nguild "
      "A, B");
  CHECK_THAT(model.foodweb("invade m.fw --invader A").err, Contains("the resident B dies out"));
  CHECK(model.table("decompose m.fw --scheme stability").value("B", "persisted") == 0);
}

TEST_CASE("a fall too steep to follow within one step is reported") {
  const Model model(
      "time continuous step 365\nspecies A { initial = 1; growth = 1 - A }\nspecies B { initial = 1; mortality = 2 "
      "}\nguild A, B");
  CHECK_THAT(model.foodweb("invade m.fw --invader A --steps 20").err, Contains("B falls to zero within one step"));
}

TEST_CASE("a lag of a power of a vanishing species keeps its rate") {
  const Model model(
      "time discrete\nspecies A { initial = 1; survival = 1 }\nspecies B { initial = 1; next = 0.1 * B + 0.5 * "
      "sqrt(lag(B^2, 1)) }\nguild A, B");
  CHECK(model.table("invade m.fw --invader A --steps 8000").value("A", "total") ==
        Approx(-std::log((0.1 + std::sqrt(2.01)) / 2)).epsilon(1e-9));
}

TEST_CASE("the verdict does not depend on the unit of time") {
  const Model model("time continuous step 86400\nspecies A { initial = 1; growth = 5e-7 * (1 - A) }\nguild A");
  CHECK_THAT(model.foodweb("invade m.fw").out, Contains("A can invade"));
}

TEST_CASE("a chaotic web without noise warns of a collapse on either side of a knife edge") {
  const std::string tolerance = GENERATE("1e-6", "1e-7", "1e-8", "1e-9");
  const std::string command =
      "decompose $SOURCE/models/diamond.fw --set sigma=0 --invader C2 --replicates 1 --tolerance " + tolerance;
  CHECK_THAT(Sandbox().foodweb(command + " --option hold=fixed").err,
             Contains("warning: the resident C1") && Contains("collapse"));
  CHECK(Sandbox().foodweb(command).err.empty());
}
