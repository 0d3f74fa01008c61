// Seasons, cycles, records and events: what time does to a mean.
#include <cmath>

#include "tests/models/verdicts.hpp"

using namespace foodweb::testing;

namespace {

const std::string seasonal_invader = R"(param m = 0.102
    noise z ~ normal(0, 0.05)
    species R { initial = 1; growth = 0.1 * (1 - R) }
    species I { initial = 0.1; growth = 0.1 * (1 + 0.8 * sin(2 * pi * t / 365)) + z; mortality = m * R }
    guild I)";

}  // namespace

TEST_CASE("a season is averaged over whole periods") {
  const Verdicts chosen(Model(seasonal_invader), "invade m.fw");
  chosen.check("I", -0.002, 2e-4);
  CHECK(chosen.result.at("length_chosen") == true);
  CHECK((chosen.of("I").at("steps").get<int>() - chosen.of("I").at("burn_in").get<int>()) % 365 == 0);
  CHECK_THAT(chosen.messages, Contains("foodweb chose " + chosen.result.at("steps").dump() + " steps"));
}

TEST_CASE("set steps keep their mean, lose their verdict under an unfinished period, and get settings that do") {
  const Model model(seasonal_invader);
  const Verdicts set(model, "invade m.fw --steps 2000");
  set.check_withheld("I", "no whole number of periods of 365 steps");
  const double season =
      0.08 * 365 / (2 * M_PI * 1000) * (std::cos(2 * M_PI * 1000 / 365) - std::cos(2 * M_PI * 2000 / 365));
  CHECK(set.of("I").at("rate") == Approx(season - 0.002).margin(5e-4));
  CHECK_FALSE(set.result.contains("length_chosen"));
  Verdicts(model, "invade m.fw" + set.advised()).check("I", -0.002, 5e-4);
}

TEST_CASE("the option --steps auto passes over the file's length") {
  const Model model(seasonal_invader + "\nrun { steps = 2000; burn_in = 1000 }");
  Verdicts(model, "invade m.fw --steps auto").check("I", -0.002, 2e-4);
  CHECK(model.foodweb("invade m.fw --steps auto --burn-in 10").status == 2);
  CHECK(model.foodweb("simulate m.fw --steps auto").status == 2);
}

TEST_CASE("a boundary under a season lies where the mean rate is zero") {
  const Table found = Model(seasonal_invader).table("boundary m.fw --solve m=0.05:0.15 --replicates 32");
  CHECK(found.value("I", "m") == Approx(0.1).margin(3e-4));
}

TEST_CASE("a boundary takes no crossing from runs that have not settled") {
  const Model model(R"(param a = 1
      species A { initial = 0.01; growth = 0.002 * (1 - A) }
      species B { initial = 0.01; growth = 0.002 * (1 - a * A) }
      guild B)");
  const Finished set = model.foodweb("boundary m.fw --solve a=0.5:10 --steps 2000 --format csv");
  CHECK(std::isnan(Table(set.out).value("B", "a")));
  CHECK_THAT(set.err, Contains("A is still rising") && Contains("among the values whose runs settled"));
  CHECK(model.table("boundary m.fw --solve a=0.5:10").value("B", "a") == Approx(1).margin(1e-4));
}

TEST_CASE("every way of writing a period is averaged out") {
  const std::string season =
      GENERATE("sin(2 * pi * t / 365)", "cos(t / 100) + sin(2 * pi * t / 7)", "(if t % 1234.5 < 617.25 then 1 else -1)",
               "(t - 900 * floor(t / 900)) / 900 - 0.5", "2 * (floor(t / 700) % 2) - 1",
               "sin(2 * pi * t / 100) * sin(2 * pi * t / 103)", "wet");
  INFO(season);
  const Model model(
      "data wet = series(file = \"wet.csv\", column = \"wet\")\n"
      "species N { initial = 0.1; growth = 0.002 + " +
      season + " - N }\nguild N");
  std::string rows = "wet\n";
  for (int day = 0; day < 1500; ++day) rows += day < 750 ? "1\n" : "-1\n";
  model.write("wet.csv", rows);
  Verdicts(model, "invade m.fw").check("N", 0.002, 1e-5);
}

TEST_CASE("whole periods that the user set get their verdict") {
  const Model model("species N { initial = 0.1; growth = 0.02 + sin(2 * pi * t / 365) - N }\nguild N");
  const Verdicts whole(model, "invade m.fw --steps 1460 --burn-in 1095");
  whole.check("N", 0.02, 1e-6);
  CHECK(whole.messages.empty());
  Verdicts(model, "invade m.fw --steps 200").check_withheld("N", "periods of 365 steps");
}

TEST_CASE("a strict life cycle needs no declared period") {
  const Model model(R"(time discrete
      noise z ~ normal(0, 0.1)
      species R { initial = 0.5; next = R * exp(0.5 * (1 - R)) }
      species I {
        stage a { initial = 1; recruitment = 20200 * exp(z) * I.c / (1 + R + I) }
        stage b { initial = 0; recruitment = 0.001 * I.a }
        stage c { initial = 0; recruitment = 0.1 * I.b }
      }
      guild I)");
  Verdicts(model, "invade m.fw").check("I", std::log(1.01) / 3, 4e-4);
  Verdicts(model, "invade m.fw --steps 2000 --burn-in 999").check_withheld("I", "unfinished cycle");
}

TEST_CASE("nor does a limit cycle, and its terms add up") {
  const Model model(R"(species R { initial = 1; growth = 0.5 * (1 - R / 3) }
      species C { initial = 0.2; mortality = 0.02 }
      species I { initial = 0.2; mortality = 0.021 }
      C, I eats R : holling2(rate = 0.1, half = 0.5)
      guild C, I
      channel food = R
      scheme "factorial" { channels = food })");
  Verdicts(model, "invade m.fw --invader I").check("I", -0.001, 1e-7);
  // The two respond to R alike, so its cycle does nothing for either.
  const Table terms = model.table("decompose m.fw --invader I");
  CHECK(terms.value("I", "delta_0") == Approx(-0.001).margin(1e-7));
  CHECK(terms.value("I", "delta_food") == Approx(0).margin(1e-7));
}

TEST_CASE("a held channel takes its mean over whole periods") {
  const Model model(R"(time discrete
      let E = 1 + 0.6 * sin(2 * pi * t / 777.7)
      species I { initial = 1; next = 1.05 * E * I }
      guild I
      channel weather = E
      scheme "factorial" { channels = weather })");
  const Table terms = model.table(std::string("decompose m.fw --option method=") + GENERATE("replay", "resimulate"));
  CHECK(terms.value("I", "delta_0") == Approx(std::log(1.05)).margin(1e-6));
  CHECK(terms.value("I", "delta_weather") == Approx(std::log(0.9)).margin(1e-6));
}

TEST_CASE("a record that ends is measured, and its last row is not") {
  const Model model(R"(data rain = series(file = "rain.csv", column = "mm", time = "day")
      species I { initial = 1; growth = rain - 1 }
      guild I)");
  model.write("rain.csv", "day,mm\n0,1\n10,0\n20,0\n30,3\n");
  const Verdicts chosen(model, "invade m.fw");
  CHECK(chosen.of("I").at("rate") == Approx(20.0 / 30 - 1).margin(1e-6));
  CHECK_THAT(chosen.messages, Contains("warning: the record of rain ends"));
  const Verdicts set(model, "invade m.fw --steps 2000");
  set.check_withheld("I", "the record of rain ends at t = 30");
  CHECK(set.advised() == " --steps 30 --burn-in 0");
}

TEST_CASE("the long run comes after the last change") {
  const std::string change = GENERATE(
      "growth = (if t < 5000 then 1.2 else 0.9) - A }", "growth = 1.2 - 0.3 * logistic((t - 20000) / 500) - A }",
      "growth = 1.2 - A - 0.3 * P }\nspecies P { initial = 0; growth = 1 - P }\nat 7000 { P = 0.1 }");
  const Model model("species A { initial = 1; growth = 1 - A }\nguild I\nspecies I { initial = 1; " + change);
  Verdicts(model, "invade m.fw").check("I", -0.1, 1e-5);
  Verdicts(model, "invade m.fw --steps 2000").check_withheld("I", "changes for good");
}

TEST_CASE("a trend that never ends has no long run") {
  const Model model("species I { initial = 1; growth = 0.2 - 0.00001 * t }\nguild I");
  Verdicts(model, "invade m.fw").check_withheld("I", "never stop changing");
}

TEST_CASE("a rare catastrophe is waited for") {
  const Model model(R"(time discrete
      noise fire ~ bernoulli(0.0005)
      species I { initial = 1; next = I * 1.001 * (if fire then 0.01 else 1) }
      guild I)");
  Verdicts(model, "invade m.fw --replicates 1").check("I", std::log(1.001) + 0.0005 * std::log(0.01), 4e-4);
  Verdicts(model, "invade m.fw --replicates 1 --steps 2000").check_withheld("I", "too rare");
}

TEST_CASE("a rare event is waited for however it is written") {
  const auto [event, chance] = GENERATE(table<std::string, double>(
      {{"u < 1e-5", 1e-5}, {"z > 4.2649", 1e-5}, {"z + y > 6.0315", 1e-5}, {"u < 0.01 and z < -3.0902", 1e-5}}));
  INFO(event);
  const Model model(
      "time discrete\nnoise u ~ uniform(0, 1)\nnoise z, y ~ normal(0, 1)\nguild I\n"
      "species I { initial = 1; next = I * 1.00001 * (if " +
      event + " then 0.1 else 1) }");
  Verdicts(model, "invade m.fw").check("I", 1e-5 + chance * std::log(0.1), 6e-6);
  Verdicts(model, "invade m.fw --steps 2000").check_withheld("I", "too rare");
}

TEST_CASE("a guard that noise hardly ever trips costs no verdict") {
  const Model model(
      "noise E ~ normal(1, 0.18)\nspecies I { initial = 1; growth = (if E > 0 then E else 0) - 0.9 }\nguild I");
  const Verdicts set(model, "invade m.fw --steps 2000");
  set.check("I", 0.1, 0.003);
  CHECK(set.messages.empty());
}

TEST_CASE("the seasons of a record are no sampling error") {
  const Model model(
      "data heat = series(file = \"heat.csv\", column = \"heat\", time = \"day\")\n"
      "species I { initial = 1; growth = heat + 0.015 }\nguild I");
  std::string rows = "day,heat\n";
  for (int day = 0; day <= 3650; day += 5)
    rows += std::to_string(day) + "," + std::to_string(0.1 * std::sin(2 * M_PI * day / 365)) + "\n";
  model.write("heat.csv", rows);
  Verdicts(model, "invade m.fw").check("I", 0.015, 1e-5);
}

TEST_CASE("a rate that depends on the phase of a two-year cycle gets no verdict") {
  const Model residents(R"(time discrete
      species A { initial = 1; next = A * exp(2.3 * (1 - A)) }
      species B { initial = 1; next = B * exp(0.1 + (if t % 2 == 0 then 0.5 else -0.5) * A - B) }
      guild B)");
  Verdicts(residents, "invade m.fw").check_withheld("B", "the rate is 0.396 or -0.196");
  const Model biennial(R"(time discrete
      param flowers = 0
      species B {
        stage rosette { initial = 1; recruitment = (if t % 2 == 0 then 3 else 0.5) * B.flower }
        stage flower { initial = flowers; recruitment = B.rosette }
      }
      guild B)");
  Verdicts(biennial, "invade m.fw").check_withheld("B", "depends on the stage that it starts in, and is 0.549");
  Verdicts(biennial, "invade m.fw --set flowers=1").check("B", std::log(3) / 2, 1e-6);
}
