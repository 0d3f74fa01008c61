// Symbolic derivatives of expressions.
#pragma once

#include "dsl/expression/fold.hpp"

namespace foodweb {

/// How a node other than a symbol changes when its arguments change by `changes`. Jumps count as flat.
Expr chain_rule(Expr node, Op op, const std::array<Expr, 3>& arguments, const std::array<Expr, 3>& changes);

/// Derivatives with respect to one symbol, made in the expressions' own graph.
Fold<Expr> differentiator(std::size_t symbol);

}  // namespace foodweb
