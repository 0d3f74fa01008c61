// The jumps and kinks that the clock causes in expressions.
#pragma once

#include <functional>
#include <vector>

#include "dsl/expression/graph.hpp"

namespace foodweb {

/// How long it is until the next jump or kink that the clock alone causes in any of the expressions: `t > 10.5`,
/// `t % 1`, a row of a table. Empty if they have none. It is exact for arguments that are piecewise linear in time, and
/// a Newton step otherwise, so a solver that stops there and asks again closes in on the switch.
/// `evolves` accepts the symbols, other than the clock, that change as time passes.
Expr time_to_switch(const std::vector<Expr>& expressions, Expr clock, const std::function<bool(std::size_t)>& evolves);

/// Whether the `clock`, which runs from 0 to `duration` in each `step`, changes any of the expressions as it runs. A
/// switch that falls only between steps, such as `floor(t)`, does not.
bool changes_within_steps(const std::vector<Expr>& expressions, Expr clock, Expr step, double duration);

}  // namespace foodweb
