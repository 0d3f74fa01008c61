#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

TEST_CASE("a scheme that cannot serve a web says what is missing, and shows the line to add") {
  const Model model(R"(noise z ~ normal(0, 0.1)
      species R { initial = 1; growth = 1 - R }
      species A { initial = 1; mortality = 0.1 }
      species P { initial = 1; mortality = 0.1 + z }
      A eats R : holling2(rate = 1, half = 0.5)
      P eats A : linear(attack = 0.1)
      channel environment = z)");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"environment-predator", "    guild R, A"},
      {"stability", "    guild R, A"},
      {"environment-predator --guild A", "    channel predation = P"},
      {"environment-competition --guild A", "    channel competition = R"},
      {"small-variance --guild A", "    channel competition = R"},
      {"factorial --guild A", "scheme \"factorial\" { channels ="},
      {"factorial --guild A --option channels=enviroment", "Did you mean 'environment'?"},
      {"stability --guild A --option stage=adult", "stage adult { initial = 1 }"},
      {"niche-overlap --guild A", "m.fw:5:"},
      {"niche-overlap --guild A", "is not linear"},
  };
  for (const auto& [arguments, advice] : cases) {
    const Finished run = model.foodweb("decompose m.fw --scheme " + arguments);
    INFO(arguments);
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Contains(advice));
  }
}

TEST_CASE("small-variance is exact for growth that is quadratic") {
  const Model model(R"(time discrete
      noise E ~ normal(1, 0.2)
      noise C ~ normal(2, 0.5)
      correlate E, C = 0.6
      species A { initial = 1; survival = exp(E^2 - 3 * C^2 + 2 * E * C) }
      guild A
      channel environment = E
      channel competition = C)");
  const Table terms = model.table("decompose m.fw --scheme small-variance");
  CHECK(terms.value("A", "fitness") == Approx(1 - 12 + 4 + 0.04).margin(0.06));
  CHECK(terms.value("A", "nonlinearity") == Approx(-0.75).epsilon(0.02));
  CHECK(terms.value("A", "cov_EC_invader") == Approx(0.06).epsilon(0.03));
  CHECK(terms.value("A", "storage") == Approx(2 * terms.value("A", "cov_EC_invader")).epsilon(1e-6));
  CHECK(terms.value("A", "remainder") == Approx(0).margin(1e-8));
}

TEST_CASE("stability measures each member, their sum and the driver") {
  const Model model(R"(time discrete
      let wave = 10 + 4 * sin(2 * pi * t / 20)
      species A { initial = 1; next = wave }
      species B { initial = 1; next = 15 - wave / 2 }
      species C { initial = 1; survival = 0.5 }
      guild A, B)");
  const Table terms = model.table("decompose m.fw --scheme stability --option driver=wave");
  const double sd = 4 * std::sqrt(0.5 * 1000 / 999);
  CHECK(terms.value("A", "sd") == Approx(sd));
  CHECK(terms.value("B", "cv") == Approx(sd / 20));
  CHECK(terms.value("guild", "mean") == Approx(20));
  CHECK(terms.value("guild", "synchrony") == Approx(1.0 / 9));
  CHECK(terms.value("guild", "buffering") == Approx(4));
  CHECK(terms.value("guild", "persisted") == 1);
  CHECK(model.table("decompose m.fw --scheme stability --guild A,C").value("C", "persisted") == 0);
}

TEST_CASE("niche-overlap gives equation S4 for predators with no other prey") {
  const Model model(R"(param c = [[0.5, 0.2], [0.2, 0.5]]
      param a = [[0.3, 0.1], [0.15, 0.3]]
      for j in 1..2 {
        species R[j] { initial = 1; growth = 1 - R[j] }
        species N[j] { initial = 1; mortality = 0.1 }
        species P[j] { initial = 1; mortality = 0.3 }
        N[j] eats R : linear(attack = c[j])
        P[j] eats N : linear(attack = [a[1, j], a[2, j]])
      }
      guild N)");
  const Table terms = model.table("decompose m.fw --scheme niche-overlap");
  // Its predator holds N[2] at 1, where alone it would reach 0.6 / 0.29.
  const double depression = 1 - 0.29 / 0.6;
  CHECK(terms.value("N[1]:N[2]", "rho_resources") == Approx(0.2 / 0.29));
  CHECK(terms.value("N[1]", "rho_i") == Approx(0.2 / 0.29 * (1 - depression) + 0.1 / 0.3 * depression));
  CHECK(terms.value("N[2]", "rho_i") == Approx(0.2 / 0.29 * (1 - depression) + 0.15 / 0.3 * depression));
  CHECK(terms.value("N[1]", "invader") == Approx(model.table("invade m.fw").value("N[1]", "invader")).margin(1e-5));
}

TEST_CASE("niche-overlap leaves out a resource that dies under the resident") {
  const Model model(R"(param c = [[0.9, 0.3], [0.4, 0.5]]
      for j in 1..2 {
        species R[j] { initial = 1; growth = 1 - R[j] }
        species N[j] { initial = 1; mortality = 0.15 }
        N[j] eats R : linear(attack = c[j])
      }
      guild N)");
  const Table terms = model.table("decompose m.fw --scheme niche-overlap");
  CHECK_THAT(model.foodweb("decompose m.fw --scheme niche-overlap").err, Contains("dies out under"));
  // Under N[1] only R[2] is left, at 0.5, and on one resource the overlap is complete.
  CHECK(terms.value("N[2]", "invader") == Approx(0.1));
  CHECK(terms.value("N[2]", "rho_i") == Approx(1));
  CHECK(terms.value("N[2]", "fitness_ratio_i") == Approx(0.7 / 0.5));
  CHECK(terms.value("N[2]", "invader") == Approx(model.table("invade m.fw").value("N[2]", "invader")).margin(1e-5));
}

TEST_CASE("niche-overlap serves a Ricker web, and warns when competition is lopsided") {
  const Model model(R"(time discrete
      species A { initial = 1; survival = exp(0.5 - A - 0.1 * B) }
      species B { initial = 1; next = 2 * B * exp(-B - 1.6 * A) }
      guild A, B)");
  const Table terms = model.table("decompose m.fw --scheme niche-overlap");
  CHECK(terms.value("A:B", "rho") == Approx(0.4));
  CHECK(terms.value("B", "invader") == Approx(std::log(2) - 0.8));
  CHECK(terms.value("B", "rho_i") == Approx(1.6));
  CHECK_THAT(model.foodweb("decompose m.fw --scheme niche-overlap").err, Contains("do not harm each other equally"));
}

TEST_CASE("niche-overlap says who helps whom") {
  const Model model(R"(param on_a = 0.5
      param on_b = 0.5
      species A { initial = 0.1; growth = 1 - A + on_a * B }
      species B { initial = 0.1; growth = 0.8 - B + on_b * A }
      guild A, B)");
  const auto warnings = [&](const std::string& settings) {
    return model.foodweb("decompose m.fw --scheme niche-overlap " + settings).err;
  };
  CHECK_THAT(warnings(""), Contains("A and B help each other") && !Contains("harm"));
  CHECK_THAT(warnings("--set on_b=-0.5"), Contains("B helps A but is harmed by it") && Contains("have no rho"));
  CHECK_THAT(warnings("--set on_a=-0.5"), Contains("A helps B but is harmed by it"));
  CHECK_THAT(warnings("--set on_a=0"), Contains("A helps B and is not affected by it"));
  CHECK_THAT(warnings("--set on_a=-0.5 --set on_b=-0.2"), Contains("A and B do not harm each other equally"));
  CHECK(warnings("--set on_a=-0.5 --set on_b=-0.5").empty());
}
