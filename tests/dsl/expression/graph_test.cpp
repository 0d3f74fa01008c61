#include <cmath>

#include "dsl/expression/fold.hpp"
#include "dsl/expression/graph.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;

TEST_CASE("a graph shares subexpressions and folds constants") {
  Graph graph;
  const Expr x = graph.symbol(0);
  CHECK((x * x + 1).same(x * x + 1));
  CHECK((graph.constant(2) * 3 + 1).is(7));
  CHECK((0 * x + x * 1).same(x));
}

TEST_CASE("NaN is an unknown truth value, as in R") {
  const double nan = std::nan("");
  CHECK(std::isnan(compute(Op::less, nan, 1)));
  CHECK(std::isnan(compute(Op::max, 0, nan)));
  CHECK(std::isnan(compute(Op::select, nan, 1, 2)));
  CHECK(compute(Op::logical_and, 0, nan) == 0);
  CHECK(compute(Op::logical_or, nan, 1) == 1);
  CHECK(compute(Op::select, 1, 5, nan) == 5);
}

TEST_CASE("interpolation is linear, and constant beyond the ends") {
  Graph graph;
  const Expr line = interpolate(graph.symbol(0), {0, 1, 3}, {5, 7, 3});
  const auto [x, y] = GENERATE(table<double, double>({{-9, 5}, {0, 5}, {0.5, 6}, {1, 7}, {2.5, 4}, {3, 3}, {9, 3}}));
  CHECK(interpreter([at = x](std::size_t) { return at; })(line) == y);
}

TEST_CASE("a very deep graph is walked without recursion") {
  Graph graph;
  Expr total = graph.symbol(0);
  for (int k = 0; k < 200000; ++k) total = total + 1;
  CHECK(interpreter([](std::size_t) { return 0.0; })(total) == 200000);
}
