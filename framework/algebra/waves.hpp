// How fast the sines and cosines of the clock turn.
#pragma once

#include <functional>
#include <vector>

#include "dsl/expression/graph.hpp"

namespace foodweb {

/// The highest angular speed, as an expression of what is constant within a step; 0 if the clock only causes jumps.
/// Empty if the clock acts in any other way, whose pace cannot be told. `evolves` is as for time_to_switch.
Expr fastest_wave(const std::vector<Expr>& expressions, Expr clock, const std::function<bool(std::size_t)>& evolves);

}  // namespace foodweb
