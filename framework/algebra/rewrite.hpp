// Copying expressions with substitutions, and listing what they hold.
#pragma once

#include <functional>

#include "dsl/expression/fold.hpp"

namespace foodweb {

/// A node other than a symbol, made again in `target` on new arguments.
Expr rebuild(Graph& target, Expr node, const std::array<Expr, 3>& arguments);

/// Copies expressions into `target`, which may be their own graph, with `replacement` in place of each symbol.
Fold<Expr> substitution(Graph& target, std::function<Expr(std::size_t symbol)> replacement);

/// The symbols that the expressions hold, in rising order.
std::vector<std::size_t> symbols_in(const std::vector<Expr>& expressions);

/// How many different nodes the expressions hold.
std::size_t count_nodes(const std::vector<Expr>& expressions);

}  // namespace foodweb
