// Symbolic derivatives of expressions.
#pragma once

#include "dsl/expression/fold.hpp"

namespace foodweb {

/// With respect to one symbol, made in the expressions' own graph.
Fold<Expr> differentiator(std::size_t symbol);

}  // namespace foodweb
