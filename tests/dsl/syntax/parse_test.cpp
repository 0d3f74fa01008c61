#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

namespace {
double value_of(const std::string& expression) { return Model("param x = " + expression + a_species).value("x"); }
}  // namespace

TEST_CASE("operators bind as in mathematics") {
  const std::map<std::string, double> cases{{"1 + 2 * 3", 7},
                                            {"(1 + 2) * 3", 9},
                                            {"8 - 2 - 1", 5},
                                            {"8 / 2 / 2", 2},
                                            {"-2^2", -4},
                                            {"2^-1", 0.5},
                                            {"2^-1 * 4", 2},
                                            {"2^3^2", 512},
                                            {"2^-1^2", 0.5},
                                            {"2 * -3", -6},
                                            {"+2 - -1", 3},
                                            {"-7 % 3", 2},
                                            {"1 + 7 % 4 * 2", 7},
                                            {"1 + 1 < 3", 1},
                                            {"2 <= 2", 1},
                                            {"2 > 2", 0},
                                            {"3 >= 4", 0},
                                            {"2 == 2", 1},
                                            {"2 != 2", 0},
                                            {"not 1 == 2", 1},
                                            {"not 0 and 0", 0},
                                            {"1 or 1 and 0", 1},
                                            {"1 < 2 and 2 < 3", 1},
                                            {"(1 < 2) < 3", 1},
                                            {"0<-1", 0},
                                            {"if 0 then 1 else 2 + 3", 5},
                                            {"2 * if 1 then 3 else 4 + 5", 6},
                                            {"if 0 then 1 else if 0 then 2 else 3", 3},
                                            {"if 1 then if 0 then 1 else 2 else 3", 2},
                                            {"sum(1..2 + 1)", 6},
                                            {"sum(-1..3)", 5},
                                            {"sum(3..1)", 0}};
  for (const auto& entry : cases) {
    INFO(entry.first);
    CHECK(value_of(entry.first) == entry.second);
  }
}

TEST_CASE("numbers and signs may be typed as in R, or pasted from a paper") {
  const std::map<std::string, double> cases{{"1e-3", 1e-3}, {".5", 0.5},  {"2.", 2},      {"1.E+2", 100},
                                            {"−2", -2},     {"3 – 1", 2}, {"1e−2", 0.01}, {"2\u00A0×\t3 · 2", 12},
                                            {"1 ≤ 2", 1},   {"1 ≥ 2", 0}, {"1 ≠ 2", 1}};
  for (const auto& entry : cases) {
    INFO(entry.first);
    CHECK(value_of(entry.first) == entry.second);
  }
}

TEST_CASE("a statement goes on inside brackets, after an operator or a comma, and before a brace or an else") {
  Model model(R"(
    param a = 1 +   # a comment

      2;; param v = [
        1,
        2,
      ]
    param b = if a > 5
      then 1
      else max(
        a
        , 7,)
    if b == 1
    {
      param c = 1
    }
    else if b == 7 { param c = 2 } else { param c = 3 }
    species A
    { initial = 1, growth = v[2],
      mortality = 0.5, }
    species B { initial = 1 }
    guild A,
      B
    B eats
      A :
      linear(1))");
  model.at = {{"A", 2}, {"B", 0}};
  CHECK(model.value("b") == 7);
  CHECK(model.value("c") == 2);
  CHECK(model.change("A") == 3);
  CHECK(model.web.guild.size() == 2);
}

TEST_CASE("only the reserved words cannot be names") {
  const std::string name = GENERATE(as<std::string>{}, "e", "E", "I", "gamma", "beta", "lambda", "time", "step",
                                    "growth", "species", "class", "at", "every", "offset", "param", "let", "run",
                                    "data", "guild", "stage", "next", "exp", "pi", "σ", "Ω_1", "C₁", "_x", "狐");
  std::string text =
      "species @ { initial = 1; growth = exp(0) * @ }\n@ eats @ : linear(0.5, efficiency = 0)\nevery 2 { @ = 1 "
      "}\nguild @\n";
  for (std::size_t at = 0; (at = text.find('@')) != std::string::npos;) text.replace(at, 1, name);
  Model model(text);
  model.at[name] = 4;
  CHECK(model.change(name) == 8);
}

TEST_CASE("text keeps its characters between any quotation marks") {
  const auto label = [](const std::string& text) {
    return Model("species N { initial = 1; label = " + text + " }").web.species[0].label;
  };
  CHECK(label(R"("<b>&\" # – x")") == "<b>&\" # – x");
  CHECK(label(R"('say "x"')") == "say \"x\"");
  CHECK(label("“Cook’s petrel”") == "Cook’s petrel");
  CHECK(label("‘a’") == "a");
  CHECK(label(R"("a\b\\")") == R"(a\b\)");
}
