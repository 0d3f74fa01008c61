#include "framework/algebra/rewrite.hpp"

#include <algorithm>

namespace foodweb {
namespace {

/// Forms that would round a very rare species' effect to nothing get their exact equivalents.
std::optional<Expr> without_cancellation(Op op, Expr a, Expr b) {
  if (op == Op::subtract) {
    if (a.is(1) && b.op() == Op::exp) return -apply(Op::expm1, b.argument(0));
    if (b.is(1) && a.op() == Op::exp) return apply(Op::expm1, a.argument(0));
  }
  if (op == Op::log && a.op() == Op::add) {
    if (a.argument(0).is(1)) return apply(Op::log1p, a.argument(1));
    if (a.argument(1).is(1)) return apply(Op::log1p, a.argument(0));
  }
  return std::nullopt;
}

void visit_once(const std::vector<Expr>& expressions, const std::function<void(Expr)>& visit) {
  Fold<bool> walk([&](Expr node, const std::array<bool, 3>&) {
    visit(node);
    return true;
  });
  for (const Expr expression : expressions) {
    if (!expression.empty()) walk(expression);
  }
}

}  // namespace

Expr rebuild(Graph& target, Expr node, const std::array<Expr, 3>& arguments) {
  const auto& [a, b, c] = arguments;
  if (const auto value = node.constant()) return target.constant(*value);
  if (node.op() == Op::rank || node.op() == Op::element) {
    const bool same_graph = &target == &node.graph();
    return target.look_up(node.op(), same_graph ? node.index() : target.add_table(node.graph().table(node.index())), a);
  }
  if (const auto exact = without_cancellation(node.op(), a, b)) return *exact;
  return target.apply(node.op(), a, b, c);
}

Fold<Expr> substitution(Graph& target, std::function<Expr(std::size_t symbol)> replacement) {
  return Fold<Expr>([&target, replace = std::move(replacement)](Expr node, const std::array<Expr, 3>& arguments) {
    return node.op() == Op::symbol ? replace(node.index()) : rebuild(target, node, arguments);
  });
}

std::vector<std::size_t> symbols_in(const std::vector<Expr>& expressions) {
  std::vector<std::size_t> symbols;
  visit_once(expressions, [&](Expr node) {
    if (node.op() == Op::symbol) symbols.push_back(node.index());
  });
  std::ranges::sort(symbols);
  return symbols;
}

std::size_t count_nodes(const std::vector<Expr>& expressions) {
  std::size_t count = 0;
  visit_once(expressions, [&](Expr) { ++count; });
  return count;
}

}  // namespace foodweb
