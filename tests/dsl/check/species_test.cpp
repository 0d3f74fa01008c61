#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

TEST_CASE("the fields make up a continuous equation") {
  Model model(R"(
    species A { initial = 2; growth = 3; mortality = B; supply = 7; label = "Alga" }
    species B { initial = 0; derivative = A - t }
    species C { initial = 1 })");
  model.at = {{"A", 2}, {"B", 0.5}, {"t", 10}};
  CHECK(model.change("A") == 2 * (3 - 0.5) + 7);
  CHECK(model.change("B") == -8);
  CHECK(model.web.states[2].change.is(0));
  CHECK(model.web.species[0].label == "Alga");
  CHECK(model.web.species[1].label == "B");
  CHECK(model.web.name == "test");
  CHECK_FALSE(model.web.discrete);
}

TEST_CASE("the fields make up a discrete equation") {
  Model model(R"(
    time discrete step 0.5
    species A { initial = 2; survival = 0.5; recruitment = next(B) }
    species B { initial = 1; next = B - 3; minimum = 0.25 })");
  model.at = {{"A", 4}, {"B", 5}};
  CHECK(model.change("A") == 4);
  model.at["B"] = 1;
  CHECK(model.change("B") == 0.25);
  CHECK(model.change("A") == 2.25);
  CHECK(model.web.step == 0.5);
}

TEST_CASE("species keep the file's order, whichever is needed first") {
  const Model model(R"(
    param n = length(Z)
    for j in 1..n { species A[j] { initial = 1 }; species B[j] { initial = 1 } }
    for j in 1..2 { species Z[j] { initial = 1 } })");
  Words names;
  for (const Species& one : model.web.species) names.push_back(one.name);
  CHECK(names == Words{"A[1]", "B[1]", "A[2]", "B[2]", "Z[1]", "Z[2]"});
}

TEST_CASE("a species is the sum of its stages") {
  Model model(R"(
    time discrete
    species F {
      label = "Fish"
      stage egg { initial = 1; recruitment = sum(F.age); label = "Roe" }
      for k in 1..2 { stage age[k] { initial = k; if k == 1 { recruitment = F.egg } else { next = F.age[k - 1] / F } } }
    }
    let later = next(F))");
  model.at = {{"F.egg", 1}, {"F.age[1]", 2}, {"F.age[2]", 5}};
  CHECK(model.value("F") == 8);
  CHECK(model.value("later") == 7 + 1 + 0.25);
  CHECK(model.web.species[0].states == std::vector<std::size_t>{0, 1, 2});
  CHECK(model.web.states[0].label == "Roe");
  CHECK(model.web.states[2].label == "Fish.age[2]");
  CHECK(model.web.states[2].stage == "age[2]");
}

TEST_CASE("a lag is one quantity however often it is written") {
  const Model model(
      "time discrete; species N { initial = 1; next = lag(N, 2) + lag(N, 2) + lag(N, 0) + lag(2 * N, 1) }");
  std::vector<std::size_t> steps;
  for (const Quantity& quantity : model.web.quantities) {
    if (quantity.kind == Quantity::Kind::lag) steps.push_back(quantity.index);
  }
  CHECK(steps == std::vector<std::size_t>{2, 1});
  CHECK(model.quantity("lag(N, 2)").definition.index() == model.id("N"));
}

TEST_CASE("pulses repeat or happen once, and can set a whole family") {
  Model model(R"(
    for j in 1..2 { species P[j] { stage live { initial = 1 } } }
    every 4 offset 2 { P.live = [2, 3] * P }
    every 2 offset 1 { for j in 1..2 { P[j].live = 0 } }
    at 0 { P[1].live = 9 })");
  const std::vector<Pulse>& pulses = model.web.pulses;
  model.at = {{"P[1].live", 1}, {"P[2].live", 10}};
  REQUIRE(pulses.size() == 3);
  CHECK((pulses[0].period == 4 && pulses[0].offset == 2));
  CHECK(pulses[0].assignments.at(1).state == 1);
  CHECK(model.evaluate(pulses[0].assignments.at(1).value) == 30);
  CHECK(pulses[1].assignments.size() == 2);
  CHECK((pulses[2].period == 0 && pulses[2].offset == 0));
}

TEST_CASE("two pulses on one species clash exactly when they share a step") {
  const auto header = [](int period, int offset) {
    return (period == 0 ? "at " : "every " + std::to_string(period) + " offset ") + std::to_string(offset) +
           " { N = 1 }\n";
  };
  const auto due = [](int period, int offset, int step) {
    return period == 0 ? step == offset : step >= offset && (step - offset) % period == 0;
  };
  const int first = GENERATE(0, 2, 4);
  const int second = GENERATE(0, 3, 6);
  const int offset = GENERATE(0, 2, 3, 8);
  bool shared = false;
  for (int step = 0; step < 50; ++step) shared = shared || (due(first, 2, step) && due(second, offset, step));
  const std::string written = header(first, 2) + header(second, offset) + a_species;
  if (shared) {
    CHECK_THROWS_WITH(Model(written), Contains("E509"));
  } else {
    CHECK(Model(written).web.pulses.size() == 2);
  }
}

TEST_CASE("a species whose own equation reads another is not isolated") {
  const auto warnings = [](const std::string& growth) {
    return test::Model("let crowd = 2 * N\nlet season = sin(t)\nspecies A { initial = 1; growth = " + growth + " }" +
                       test::a_species)
        .web.warnings.size();
  };
  CHECK(warnings("1 - N") == 0);
  CHECK(warnings("season - crowd") == 0);
  CHECK(warnings("season") == 1);
}
