#include <fmt/core.h>

#include <filesystem>
#include <future>

#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

namespace {
Source shipped(const std::string& name) { return read_source(FOODWEB_SOURCE_DIR "/models/" + name + ".fw"); }
}  // namespace

TEST_CASE("the example models load without warnings, in each scenario") {
  const std::string name = GENERATE(as<std::string>{}, "diamond", "annual-plants", "intertidal", "pulsed-plants");
  const Web web = load_web(shipped(name));
  CHECK(web.warnings.empty());
  CHECK(web.origins.size() == web.graph->size());
  for (const std::string& scenario : web.scenarios) CHECK(load_web(shipped(name), {{scenario}, {}}).warnings.empty());
}

TEST_CASE("the manual's models load") {
  const std::string manual = read_source(FOODWEB_SOURCE_DIR "/docs/language.md").text;
  const std::string opening = "```fw\n";
  int count = 0;
  for (std::size_t at = 0; (at = manual.find(opening, at)) != std::string::npos; ++count) {
    at += opening.size();
    CHECK(Model(manual.substr(at, manual.find("```", at) - at)).web.warnings.empty());
  }
  CHECK(count >= 3);
}

TEST_CASE("several threads can load at once") {
  const Source source = shipped("intertidal");
  std::vector<std::future<std::size_t>> sizes(4);
  for (auto& size : sizes) size = std::async(std::launch::async, [&] { return load_web(source).graph->size(); });
  for (auto& size : sizes) CHECK(size.get() == load_web(source).graph->size());
}

TEST_CASE("conditions become expressions of the parameters") {
  const Source source{"test.fw", "param p = [0.2, 0.3]; param time = 1" + a_species};
  const auto loaded = load_web(source, {}, {}, {"p[1] + p[2] < time", "sum(p) > 1"});
  const Constants now = resolve_constants(loaded.web);
  CHECK(now.evaluate(loaded.conditions[0]) == 1);
  CHECK(now.evaluate(loaded.conditions[1]) == 0);
  CHECK(resolve_constants(loaded.web, {{loaded.web.find("p[1]")[0], 0.9}}).evaluate(loaded.conditions[0]) == 0);
  CHECK_THROWS_WITH(load_web(source, {}, {}, {"N > 1"}), Contains("must be constant") && Contains("--require | N > 1"));
  CHECK_THROWS_WITH(load_web(source, {}, {}, {"p[1] <"}), Contains("expected a value"));
  CHECK_THROWS_WITH(load_web(source, {}, {}, {"p[1] 2"}), Contains("expected the end"));
}

TEST_CASE("find takes names, families, rows and the stages of a family") {
  const Model model(R"(
    param A = [[1, 2], [3, 4]]; param AB = 1
    for j in [10, 2, 1] { species P[j] { stage live { initial = 1 } } }
  )");
  const auto found = [&](const std::string& name) { return model.names(model.web.find(name)); };
  CHECK(found("A[2, 1]") == Words{"A[2,1]"});
  CHECK(found("A") == Words{"A[1,1]", "A[1,2]", "A[2,1]", "A[2,2]"});
  CHECK(found("A[2]") == Words{"A[2,1]", "A[2,2]"});
  CHECK(found("P") == Words{"P[1]", "P[2]", "P[10]"});
  CHECK(found("P[1]") == Words{"P[1]"});
  CHECK(found("P.live") == Words{"P[1].live", "P[2].live", "P[10].live"});
  for (const char* absent : {"", "B", "A[", "A[3]", "P[1", "live"}) CHECK(found(absent).empty());
}

TEST_CASE("each node knows where it was written") {
  const Model model("species N {\n initial = 1\n growth = 1 +\n   log(N - 2)\n}\nN eats N : holling2(1, 2)");
  std::map<Op, Span> first;
  for (auto id = static_cast<std::uint32_t>(model.web.graph->size()); id-- > 0;)
    first[Expr(*model.web.graph, id).op()] = model.web.origins[id];
  CHECK(first.at(Op::log).line == 4);
  CHECK(first.at(Op::log).column == 4);
  CHECK(first.at(Op::divide).line == 6);
}

TEST_CASE("long sums and long vectors are not deep") {
  Model model("let x = t" + repeated(" + t", 9999) + "\nlet y = sum([1" + repeated(", 1", 9999) + "])" + a_species);
  model.at["t"] = 2;
  CHECK(model.value("x") == 20000);
  CHECK(model.value("y") == 10000);
}

TEST_CASE("definitions may be 1000 deep in either order") {
  CHECK_NOTHROW(Model("for j in 1..1000 { let x[j] = if j < 1000 then exp(1 + x[j + 1]) else t }" + a_species));
  CHECK_NOTHROW(Model("for j in 1..1000 { let x[j] = if j > 1 then exp(1 + x[j - 1]) else t }" + a_species));
}

TEST_CASE("what is past a limit is refused") {
  const auto refused = [](const std::string& text, const std::string& reason) {
    CHECK_THROWS_WITH(Model(text + a_species), Contains(reason) && Contains("[E103]"));
  };
  refused(std::string(4'000'001, ' '), "4 MB");
  refused("let x = " + repeated("(", 400) + "1" + repeated(")", 400), "more than 300 deep");
  refused("let x = " + repeated("-", 400) + "1", "more than 300 deep");
  refused("let x = " + repeated("2^", 400) + "1", "more than 300 deep");
  refused(repeated("if 1 {", 301) + repeated("}", 301), "more than 300 deep");
  refused(repeated("if 0 {} else ", 301) + "{}", "more than 300 deep");
  refused("let x = N" + repeated("[1]", 20), "8 indices");
  refused("let x = " + repeated("[", 9) + "1" + repeated("]", 9), "more than 8 deep");
  refused("let " + repeated("x", 201) + " = 1", "200 characters");
  refused("for j in 1..9000 { param a[j] = if j < 9000 then a[j + 1] else 1 }", "more than 10000 deep");
  refused("for j in 1..9000 { param a[j, 1, 1, 1, 1, 1, 1, 1] = a[j + 1] }", "more than 10000 deep");
  std::string doubling = "function f0(x) = sum(x)\nlet y = f60([1 for j in 1..1000])\n";
  for (int k = 1; k <= 60; ++k) doubling += fmt::format("function f{0}(x) = f{1}(x) + f{1}(x)\n", k, k - 1);
  refused(doubling, "once its loops and functions are spelt out");
}

TEST_CASE("a flood of errors is cut short") {
  CHECK_THROWS_WITH(Model(repeated("let x = y\n", 100)),
                    Contains("these are the first 20") && !Contains("test.fw:30:"));
}
