#include "framework/algebra/derivative.hpp"

#include <algorithm>
#include <numbers>

namespace foodweb {
namespace {

/// How a node other than a symbol changes when its arguments change by `changes`. Jumps count as flat.
Expr chain_rule(Expr node, const std::array<Expr, 3>& changes) {
  const Op op = node.op();
  const Expr a = arity(op) > 0 ? node.argument(0) : Expr();
  const Expr b = arity(op) > 1 ? node.argument(1) : Expr();
  const auto& [da, db, dc] = changes;
  const Expr zero = node.graph().constant(0);
  if (std::ranges::all_of(changes, [](Expr change) { return change.empty() || change.is(0); })) return zero;
  // clang-format off
  switch (op) {
    case Op::negate: return -da;
    case Op::abs: return select(a < 0, -da, da);
    case Op::sqrt: return da / (2 * node);
    case Op::exp: return da * node;
    case Op::expm1: return da * apply(Op::exp, a);
    case Op::log: return da / a;
    case Op::log10: return da / (a * std::numbers::ln10);
    case Op::log1p: return da / (1 + a);
    case Op::sin: return da * apply(Op::cos, a);
    case Op::cos: return -(da * apply(Op::sin, a));
    case Op::tanh: return da * (1 - node * node);
    case Op::erfc: return da * (-2 * std::numbers::inv_sqrtpi) * apply(Op::exp, -(a * a));
    case Op::add: return da + db;
    case Op::subtract: return da - db;
    case Op::multiply: return da * b + a * db;
    case Op::multiply_add: return da * b + a * db + dc;
    case Op::divide: return (da - node * db) / b;
    case Op::modulo: return da - db * apply(Op::floor, a / b);
    case Op::power:
      return da * b * power(a, b - 1) + (db.is(0) ? zero : select(equals(a, 0), zero, db * node * apply(Op::log, a)));
    case Op::min: return select(a <= b, da, db);
    case Op::max: return select(a >= b, da, db);
    case Op::select:
    case Op::blend: return apply(op, a, db, dc);
    default: return zero;
  }
  // clang-format on
}

}  // namespace

Fold<Expr> differentiator(std::size_t symbol) {
  return Fold<Expr>([symbol](Expr node, const std::array<Expr, 3>& changes) {
    if (node.op() == Op::symbol) return node.graph().constant(node.index() == symbol ? 1 : 0);
    return chain_rule(node, changes);
  });
}

}  // namespace foodweb
