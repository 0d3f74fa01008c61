#include <cmath>
#include <numbers>

#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

namespace {
Numbers values_of(const std::string& expression, double time = 0.3) {
  Model model("param v = [1, 2, 4]; param A = [[1, 2], [3, 4]]; let x = " + expression + a_species);
  model.at["t"] = time;
  return model.values("x");
}
}  // namespace

TEST_CASE("built-in functions") {
  const double t = 0.3;
  const std::map<std::string, double> cases{{"exp(t)", std::exp(t)},
                                            {"log(t)", std::log(t)},
                                            {"log10(t)", std::log10(t)},
                                            {"log1p(t)", std::log1p(t)},
                                            {"expm1(t)", std::expm1(t)},
                                            {"sqrt(t)", std::sqrt(t)},
                                            {"abs(-t)", t},
                                            {"sin(t)", std::sin(t)},
                                            {"cos(t)", std::cos(t)},
                                            {"tanh(t)", std::tanh(t)},
                                            {"floor(-t)", -1},
                                            {"ceil(t)", 1},
                                            {"min(1, t, 2)", t},
                                            {"max(t, 1)", 1},
                                            {"min(v)", 1},
                                            {"max(A)", 4},
                                            {"clamp(t, 0.5, 1)", 0.5},
                                            {"clamp(t, max = 0.1, min = 0)", 0.1},
                                            {"logistic(t)", 1 / (1 + std::exp(-t))},
                                            {"logistic(1e6 * t)", 1},
                                            {"logistic(-1e6 * t)", 0},
                                            {"sum(v)", 7},
                                            {"prod(v)", 8},
                                            {"mean(v)", 7.0 / 3},
                                            {"sum(A)", 10},
                                            {"prod([])", 1},
                                            {"length(A)", 2},
                                            {"pi", std::numbers::pi},
                                            {"if t > 0 then 1 else log(-t)", 1}};
  for (const auto& entry : cases) {
    INFO(entry.first);
    CHECK(values_of(entry.first).at(0) == near(entry.second));
  }
}

TEST_CASE("vectors combine element by element, and can be indexed and looped over") {
  const std::map<std::string, Numbers> cases{{"2 * v - v / v", {1, 3, 7}},
                                             {"-v^2", {-1, -4, -16}},
                                             {"sqrt(v * v)", {1, 2, 4}},
                                             {"pmax(v, 2)", {2, 2, 4}},
                                             {"pmin(v, [3, 1, 3])", {1, 1, 3}},
                                             {"if v > 1 then v else 0", {0, 2, 4}},
                                             {"A[2]", {3, 4}},
                                             {"A[2, ]", {3, 4}},
                                             {"A[2, 1]", {3}},
                                             {"A[2][1]", {3}},
                                             {"A[1..2, 2]", {2, 4}},
                                             {"v[2..3][1]", {2}},
                                             {"v[[3, 1]]", {4, 1}},
                                             {"(2 * v)[3]", {8}},
                                             {"[j^2 for j in 1..3]", {1, 4, 9}},
                                             {"[sum(row) for row in A]", {3, 7}},
                                             {"sum(v[j] * j for j in 1..3)", {17}},
                                             {"[A[i, j] for i in 1..2 for j in 1..2 if i != j]", {2, 3}},
                                             {"sum(j for j in 1..0)", {0}},
                                             {"v[0.1 * 30]", {4}}};
  for (const auto& entry : cases) {
    INFO(entry.first);
    CHECK(values_of(entry.first) == entry.second);
  }
}

TEST_CASE("interpolation is linear between the knots and flat beyond them") {
  const std::string few = "interpolate(t, [1, 2, 4], [10, 20, 0])";
  const std::string many = "interpolate(t, [1, 2, 4, 5, 6, 7, 8, 9, 10], [10, 20, 0, 0, 0, 0, 0, 0, 0])";
  for (const auto& point : std::map<double, double>{{-5, 10}, {1, 10}, {1.5, 15}, {2, 20}, {3.5, 5}, {4, 0}, {99, 0}}) {
    CHECK(values_of(few, point.first) == Numbers{point.second});
    CHECK(values_of(many, point.first) == Numbers{point.second});
  }
  CHECK(values_of("interpolate(1, [0, 2], [t, 3 * t])", 2) == Numbers{4});
}

TEST_CASE("a few knots can be swept, but a table's are structural") {
  Model model("param a = 2; param b = 1; let x = interpolate(1, [0, a], [0, 4]) + interpolate(t, 1..9, b * (1..9))" +
              a_species);
  CHECK_FALSE(model.quantity("a").structural);
  CHECK(model.quantity("b").structural);
  model.at["t"] = 2.5;
  model.changes[model.id("a")] = 4;
  CHECK(model.value("x") == 3.5);
  CHECK_THROWS_WITH(resolve_constants(model.web, {{model.id("a"), -1}}), Contains("knot 2"));
}

TEST_CASE("functions are inlined, see the file's names, and take arguments as in R") {
  Model model(R"(
    let x = [f(1), f(b = 1, 5), g[2](1), exp(1), sum(f(j) for j in 1..2), pi]
    function f(a, b = 10) = a - b + j
    function exp(x) = 7 * x
    for k in 1..2 { function g[k](a) = a + k }
    param j = 100; param pi = 3)" +
              a_species);
  CHECK(model.values("x") == Numbers{91, 104, 3, 7, 183, 3});
}

TEST_CASE("statements may come in any order, even when loops depend on each other") {
  const Model model(R"(
    let all = sum(b)
    for i in 1..length(a) { for j in 1..a[i] { param b[i, j] = 10 * i + j } }
    for i in 1..n { param a[i] = i }
    if on { param n = 2 } else { param n = 5 }
    for j in 1..0 { let none[j] = 1 }
    let empty = length(none)
    param on = 1)" + a_species);
  CHECK(model.value("all") == 11 + 21 + 22);
  CHECK(model.value("empty") == 0);
}

TEST_CASE("a family is indexed by its own indices, even with gaps") {
  const Model model(
      "for i in 1..3 { for j in 1..3 { if i != j { param a[i, j] = 10 * i + j } } }; let x = [a[1][2], a[2, 3], "
      "sum(a[3])]" +
      a_species);
  CHECK(model.values("x") == Numbers{12, 23, 63});
}

TEST_CASE("only parameters that shape the web are structural") {
  const Model model(R"(
    param Y = [1, 2]; param base = 1; param n = base + 1; param pick = 1; param on = 1; param mode = 1; param edge = 2
    param guard = 2; param dt = 1; param often = 2; param long = 10; param rate = 1
    time continuous step dt
    for j in 1..n { let x[j] = if j < edge then Y[j + 1] else 0; let g[j] = j < guard and Y[j + 1] > 0 }
    let y = Y[pick] * length(Y) * (if mode then rate else t)
    if on { every often { N = rate } }
    run { steps = long })" +
                    a_species);
  for (const char* name : {"base", "n", "pick", "on", "edge", "guard", "dt", "often", "long"})
    CHECK(model.quantity(name).structural);
  for (const char* name : {"Y[1]", "Y[2]", "mode", "rate"}) CHECK_FALSE(model.quantity(name).structural);
  CHECK(model.values("x") == Numbers{2, 0});
  CHECK(model.values("g") == Numbers{1, 0});
}

TEST_CASE("a choice on a parameter follows the parameter") {
  Model model("param p = 1; let x = if p then 2 else t; let y = p or t > 9" + a_species);
  model.at["t"] = 5;
  CHECK(model.value("x") == 2);
  model.changes[model.id("p")] = 0;
  CHECK(model.value("x") == 5);
  CHECK(model.value("y") == 0);
}

TEST_CASE("a cycle that only a branch not taken would close is none") {
  const std::string a = "let a = if p then b else 1\n";
  const std::string b = "let b = if p then 2 else a\n";
  for (const std::string& text : {a + b, b + a}) {
    const Model model(text + "param p = 1" + a_species);
    CHECK(model.value("a") == 2);
    CHECK(model.quantity("p").structural);
  }
}

TEST_CASE("a let that never changes can stand where a constant must") {
  Model model("param a = 2; let b = 3 * a; param c = b + 1; species N { initial = b }");
  model.changes[model.id("a")] = 5;
  CHECK(resolve_constants(model.web, model.changes).evaluate(model.web.states[0].initial) == 15);
  CHECK(model.value("c") == 16);
}
