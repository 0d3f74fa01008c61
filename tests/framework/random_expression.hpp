// Random expressions, for testing the algebra and the compiled kernels against the interpreter.
#pragma once

#include <random>
#include <vector>

#include "dsl/expression/graph.hpp"

namespace foodweb::testing {

inline Expr random_expression(Graph& graph, std::mt19937& random, const std::vector<Op>& operations,
                              std::size_t symbols, int depth) {
  const auto below = [&](std::size_t count) { return random() % count; };
  if (depth == 0) {
    const std::vector<double> numbers{-2, -1, 0, 0.5, 1, 2, 3, 0.37, 1.7};
    return below(4) == 0 ? graph.constant(numbers[below(numbers.size())]) : graph.symbol(below(symbols));
  }
  const auto part = [&] {
    return random_expression(graph, random, operations, symbols,
                             static_cast<int>(below(static_cast<std::size_t>(depth))));
  };
  const Op op = operations[below(operations.size())];
  if (op == Op::rank) return interpolate(part(), {-1, 0.2, 1.5}, {2, -1, 0.5});
  std::array<Expr, 3> arguments;
  for (int k = 0; k < arity(op); ++k) arguments[static_cast<std::size_t>(k)] = part();
  return graph.apply(op, arguments[0], arguments[1], arguments[2]);
}

inline std::vector<Op> all_operations() {
  std::vector<Op> all;
  for (auto op = Op::negate; op <= Op::multiply_add; op = static_cast<Op>(static_cast<int>(op) + 1)) {
    if (op != Op::element) all.push_back(op);
  }
  return all;
}

}  // namespace foodweb::testing
