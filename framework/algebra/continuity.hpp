// Finds where an abundance of zero may not give the limit of vanishing abundance.
#pragma once

#include <functional>

#include "dsl/expression/graph.hpp"

namespace foodweb {

/// The symbols that the expressions compare, round, divide by or take the log of, unless that is seen to be harmless.
/// In every other symbol they are continuous. In rising order.
std::vector<std::size_t> symbols_with_possible_jumps(const std::vector<Expr>& expressions,
                                                     const std::function<bool(std::size_t)>& is_never_negative);

}  // namespace foodweb
