#include "dsl/constants.hpp"
#include "dsl/load.hpp"
#include "tests/output/samples.hpp"
#include "tests/output/scratch.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;

namespace {

Web shipped(const std::string& name) { return load_web(read_source(FOODWEB_SOURCE_DIR "/models/" + name + ".fw")); }

Web with_formula(const std::string& formula, const std::string& more = {}) {
  return load_web({"m.fw", "param a = 1.3; param b = -0.7; param c = 2.9\nspecies X { initial = 1; derivative = " +
                               formula + " }\n" + more});
}

std::string reprinted(const std::string& formula) {
  const Web web = with_formula(formula);
  return print_expression(web, web.states[0].change);
}

std::string latex(const std::string& formula, const std::string& more = {}) {
  return print_equations(with_formula(formula, more), Notation::latex);
}

std::string random_formula(std::mt19937& random, int depth) {
  const auto one_of = [&](const std::vector<std::string>& words) { return words[random() % words.size()]; };
  if (depth == 0) return one_of({"a", "b", "c", "2", "(-3)"});
  std::string shape = one_of({"(# + #)", "(# - #)", "(# - #)", "(# * #)", "(# * #)", "(# / #)", "(-#)", "(-#)",
                              "(# % #)", "(# ^ #)", "(# < #)", "(# >= #)", "(# and #)", "(# or #)", "(not #)",
                              "(if # then # else #)", "min(#, #)", "expm1(#)", "logistic(#)"});
  for (std::size_t hole = 0; (hole = shape.find('#')) != std::string::npos;) {
    shape.replace(hole, 1, random_formula(random, random() % 4 == 0 ? 0 : depth - 1));
  }
  return shape;
}

}  // namespace

TEST_CASE("Formulas keep the parentheses that they need") {
  const std::string kept =
      GENERATE("a - (b - c)", "a / (b * c)", "c * (a + b)", "(a^b)^c", "a^b^c", "(-a)^2", "-a^2", "a^-1", "a^(b + c)",
               "a * (b % c)", "-(a + b)", "X > 0 and not (a < b)", "c * (a < b)", "logistic(-a)", "logistic(a - b)",
               "1e-9 * a", "(if a then b else c) + 1");
  CHECK(reprinted(kept) == kept);
}

TEST_CASE("Formulas lose needless parentheses and signs") {
  const auto [given, printed] = GENERATE(table<std::string, std::string>({{"a + (b + c)", "a + b + c"},
                                                                          {"(a * b) * (c / a)", "a * b * c / a"},
                                                                          {"X * a * 2", "2 * a * X"},
                                                                          {"-X * expm1(-a)", "X * (1 - exp(-a))"},
                                                                          {"a + -2 * b", "a - 2 * b"},
                                                                          {"a - (-b)", "a + b"}}));
  CHECK(reprinted(given) == printed);
}

TEST_CASE("A table of knots prints as the interpolation that it came from") {
  Web web = with_formula("X");
  const Expr x = web.states[0].change;
  CHECK(print_expression(web, x * interpolate(x + 1, {0, 2, 3}, {5, 7, -1})) ==
        "X * interpolate(X + 1, [0, 2, 3], [5, 7, -1])");
}

TEST_CASE("A printed formula reads back with the same value") {
  std::mt19937 random(1);
  int compared = 0;
  for (int i = 0; i < 300; ++i) {
    const std::string formula = random_formula(random, 3);
    const auto value_of = [](const std::string& text) {
      const Web web = with_formula(text);
      return resolve_constants(web).evaluate(web.states[0].change);
    };
    double value = NAN;
    try {
      value = value_of(formula);
    } catch (const InputError&) {
      continue;  // such as 2 / 0
    }
    const std::string printed = std::isfinite(value) ? reprinted(formula) : "NaN";
    if (printed.find("NaN") != std::string::npos || printed.find("Inf") != std::string::npos) continue;
    INFO(formula << " printed as " << printed);
    CHECK(value_of(printed) == Approx(value).epsilon(1e-9).margin(1e-9));
    ++compared;
  }
  CHECK(compared > 200);
}

TEST_CASE("Equations use the file's names, and include noise and pulses") {
  CHECK_THAT(print_equations(shipped("diamond"), Notation::text),
             Contains("dR/dt = R * (1 - R) - ") && Contains("M1 = 0.4 * exp(z1)") &&
                 Contains("z1 ~ normal(mean = 0, sd = noise_sd)") && Contains("corr(z1, z2) = noise_corr") &&
                 Contains("noise_sd = sigma^2 * sqrt(1 + rho^2) = 0.3025") && Contains("P(0) = 1"));
  CHECK_THAT(print_equations(shipped("pulsed-plants"), Notation::text),
             Contains("Pulse at the start of steps 0, 1, 2, ...") && Contains("Plant[1].live <- g[1] * Plant[1]") &&
                 Contains("r[1] = 2.2, r[2] = 2"));
  CHECK_THAT(print_equations(shipped("intertidal"), Notation::text),
             Contains("L' = 0.97 * L + ") &&
                 Contains("lognormal(mean = supply_mean[1], sd = sqrt(supply_variance[1]))") &&
                 Contains("lag(barnacles, 1)") && Contains("next(B) + next(C)"));
}

TEST_CASE("Equations name their data") {
  const Scratch folder;
  std::ofstream(folder.path / "rain.csv") << "mm\n1\n2\n";
  const Web web = load_web({folder.path / "m.fw",
                            "data rain = series(file = \"rain.csv\", column = \"mm\", mode = \"cycle\")\n"
                            "species X { initial = 1; growth = rain }"});
  CHECK_THAT(print_equations(web, Notation::text), Contains("rain: column mm of rain.csv (2 rows), one row per step"));
}

TEST_CASE("Shared and deep formulas print in proportion to their graph") {
  Web web = with_formula("X", "param u1 = 1");
  const Expr x = web.states[0].change;
  Expr& formula = web.states[0].change;
  const int levels = GENERATE(200, 201, 50000);
  for (int i = 0; i < levels; ++i) {
    formula = levels == 200   ? formula * formula + formula
              : levels == 201 ? formula * formula
                              : apply(Op::exp, formula) + x;
  }
  CHECK_THAT(print_equations(web, Notation::text), Contains("\n  uu1 = "));
  CHECK(print_equations(web, Notation::text).size() < 100 * static_cast<std::size_t>(levels));
  CHECK(print_equations(web, Notation::latex).size() < 200 * static_cast<std::size_t>(levels));
  CHECK_THAT(print_expression(web, formula), Contains("..."));
  CHECK(print_expression(web, formula).size() < 2000);
}

TEST_CASE("LaTeX sets Greek, indices and fractions") {
  CHECK_THAT(
      latex("σ * X / (omega + Y[2]) - C1^2 * r_max * noise_sd + 2e-9 * (X > a)",
            "param σ = 1; param omega = 1; param Y = [1, 2]; param C1 = 1; param r_max = 1; param noise_sd = 1"),
      Contains(
          R"(\frac{dX}{dt} &= \frac{\sigma \, X}{\omega + Y_{2}} - r_{\mathrm{max}} \, \text{noise\_sd} \, C_{1}^{2})") &&
          Contains(R"(2 \times 10^{-9} \, \left[a < X\right])"));
  CHECK_THAT(latex("k1 + k[1]", "param k1 = 1; param k = [2]"), Contains(R"(\text{k1} + \text{k[1]})"));
}

TEST_CASE("A long equation in LaTeX goes on in further lines") {
  const std::string text = latex("X * (1 - sum(w[j] * X^j for j in 1..40))", "param w = [j for j in 1..40]");
  CHECK_THAT(text,
             Contains(" \\\\\n    &\\quad {} + w_{") && Contains("\\bigl(") && !Contains("\\left(") && !Contains("\1"));
}

TEST_CASE("A label stays text in LaTeX") {
  Web web = with_formula("X");
  web.species[0].label = samples::hostile;
  CHECK_THAT(print_equations(web, Notation::latex),
             Contains(R"(\text{\textless{}b\textgreater{}\&\texttt{\char34}\textless{}/script\textgreater{})"
                      R"(\textbackslash{}x\_\%\$\#\{\textasciitilde{}\textasciicircum{}\}?})"));
}

TEST_CASE("The summary lists what the file declares") {
  CHECK(summarise(shipped("diamond")) ==
        "diamond: 4 species and 4 links in continuous time, with step 1\n\n"
        "  species    R, C1, C2, P\n"
        "  links      C1 eats R (holling2)\n"
        "             C2 eats R (holling2)\n"
        "             P eats C1, C2 (holling2)\n"
        "  noise      z1, z2\n"
        "  guild      C1, C2\n"
        "  channels   environment = M1, M2\n"
        "             predation = P\n"
        "  scenarios  cholesky\n"
        "  schemes    environment-predator\n");
}

TEST_CASE("A stage's own label reaches the figures") {
  Result result;
  result.web = outline(load_web({"m.fw", "species X { stage a { initial = 1; label = \"Seeds\" } }"}));
  CHECK(output::label_of(result, "X.a") == "Seeds");
}

TEST_CASE("The outline marks the guild, stages and channels") {
  using Names = std::vector<std::string>;
  const WebOutline diamond = outline(shipped("diamond"));
  CHECK(diamond.species.at(0).channels.empty());
  CHECK(diamond.species.at(1).channels == Names{"environment"});
  CHECK(diamond.species.at(3).channels == Names{"predation"});
  CHECK((diamond.species[1].in_guild && !diamond.species[3].in_guild));

  const WebOutline plants = outline(shipped("pulsed-plants"));
  CHECK(plants.species.at(1).stages == Names{"dormant", "live"});
  CHECK(plants.species.at(1).channels == Names{"environment"});
  CHECK((plants.links.at(1).prey == 0 && plants.links.at(1).consumer == 2));
}
