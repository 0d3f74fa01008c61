#include <cmath>

#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

namespace {

constexpr double a = 2;
constexpr double b = 3;
constexpr double c = 5;
constexpr double d = 0.5;
const std::string species =
    "\nspecies A { initial = 1 }; species B { initial = 1 }; species C { initial = 1 }; species D { initial = 1 }\n";

Model web_with(const std::string& links) {
  Model model(links + species);
  model.at = {{"A", a}, {"B", b}, {"C", c}, {"D", d}};
  return model;
}

int divisions(const Web& web) {
  int count = 0;
  for (std::uint32_t id = 0; id < web.graph->size(); ++id) count += Expr(*web.graph, id).op() == Op::divide ? 1 : 0;
  return count;
}

}  // namespace

TEST_CASE("each response gives its flux, with preference, exposure and efficiency") {
  const double x = 0.5 * a;  // exposed
  const double total = 0.3 * x + 0.9 * b;
  const auto powers = [&](double hill) { return 0.3 * std::pow(x, hill) + 0.9 * std::pow(b, hill); };
  const std::map<std::string, double> from_b{
      {"linear(0.7", 0.7 * 0.9 * b * c},
      {"holling2(0.7, 4", 0.7 * 0.9 * b * c / (4 + total)},
      {"monod(half = [1, 4], rate = [9, 0.7]", 0.7 * 0.9 * b * c / (4 + total)},
      {"holling3(0.7, 4", 0.7 * 0.9 * b * b * c / (16 + powers(2))},
      {"holling3(0.7, 4, hill = 1.2", 0.7 * 0.9 * std::pow(b, 1.2) * c / (std::pow(4, 1.2) + powers(1.2))},
      {"disc([0.1, 0.7], [2, 4]", 0.7 * 0.9 * b * c / (1 + 0.1 * 2 * 0.3 * x + 0.7 * 4 * 0.9 * b)},
      {"disc(0.7, 4, 2, interference = D", 0.7 * 0.9 * b * b * c / (1 + d * c + 0.7 * 4 * powers(2))},
      {"ratio_dependent(0.7, 4", 0.7 * 0.9 * b * c / (4 * c + total)},
      {"ivlev(0.7", 0.7 * c * (1 - std::exp(-2 * total)) * 0.9 * b / total}};
  for (const auto& entry : from_b) {
    INFO(entry.first);
    const Model model = web_with(
        "response ivlev(rate, k = 2) = rate * consumer * (1 - exp(-k * total)) * prey / total\nC eats A, B : " +
        entry.first + ", preference = [0.3, 0.9], exposed = [0.5 * A, B], efficiency = [0.1, 0.2])");
    CHECK(model.change("B") == near(-entry.second));
    CHECK(model.change("C") == near(-0.1 * model.change("A") + 0.2 * entry.second));
  }
}

TEST_CASE("the prey of one statement share one division") {
  CHECK(divisions(web_with("D eats A, B, C : holling2(0.7, 4, preference = [1, 2, 3])").web) == 1);
  CHECK(divisions(web_with("D eats A, B, C : disc([1, 2, 3], 4)").web) == 1);
}

TEST_CASE("a ratio-dependent flux is 0 without prey and consumers") {
  Model model = web_with("B eats A : ratio_dependent(1, 1)");
  model.at = {{"A", 0}, {"B", 0}};
  CHECK(model.change("B") == 0);
}

TEST_CASE("parasitoids share a host in proportion to their attacks") {
  CHECK(web_with("time discrete; B eats A : nicholson_bailey(0.1)").change("B") == near(a * (1 - std::exp(-0.1 * b))));
  Model model = web_with(
      "time discrete; B eats A : nicholson_bailey(0.1); C eats A : nicholson_bailey(0.2, preference = 2, exposed = A / "
      "2)");
  const double all = 0.1 * b + 0.4 * c;
  CHECK(model.change("B") == near(a * (1 - std::exp(-all)) * 0.1 * b / all));
  CHECK(model.change("C") == near(a / 2 * (1 - std::exp(-all)) * 0.4 * c / all));
  CHECK(model.change("A") == near(-model.change("B") - model.change("C")));
  model.at["B"] = model.at["C"] = 0;
  CHECK(model.change("A") == 0);
}

TEST_CASE("a cannibal both gains and loses") {
  CHECK(web_with("A eats A, B : linear(1, efficiency = 0.25)").change("A") == near(0.25 * a * (a + b) - a * a));
}

TEST_CASE("several consumers feed each by itself") {
  const Model model = web_with("B, C eats A : holling2(1, 1); for X in [B, C] { D eats X : linear(0) }");
  CHECK(model.change("A") == near(-(b + c) * a / (1 + a)));
  CHECK(model.web.links.size() == 4);
}

TEST_CASE("a species with a whole equation can eat if it gains nothing") {
  Model model =
      web_with("param e = 0; species P { initial = 1; derivative = 7 }; P eats A : linear(1, efficiency = e)");
  model.at["P"] = 4;
  CHECK(model.change("P") == 7);
  CHECK(model.change("A") == -4 * a);
  CHECK(model.quantity("e").structural);
}

TEST_CASE("a plugin's response is used like any other, and its failures are errors at the link") {
  using Prey = const std::vector<PreyInputs>&;
  const std::vector<ResponseDefinition> plugins{
      {"fixed", {{"amount", 4}}, "", "", [](Expr, Prey prey) { return std::vector{prey[0].arguments.at("amount")}; }},
      {"broken", {}, "", "", [](Expr, Prey) -> std::vector<Expr> { throw std::runtime_error("out of order"); }}};
  const auto load = [&](const std::string& link) { return load_web({"test.fw", link + species}, {}, plugins); };
  CHECK(load("B eats A : fixed()").states[1].change.is(4));
  CHECK_THROWS_WITH(load("B eats A : broken()"),
                    StartsWith("test.fw:1:12: error: the response 'broken' failed: out of order"));
  CHECK_THROWS_WITH(load("C eats A, B : fixed()"), Contains("one flux for each prey"));
}
