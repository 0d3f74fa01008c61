// Chesson's scaling factors, which weigh the residents against an invader.
#pragma once

#include "framework/experiments/invasion.hpp"

namespace foodweb {

/// The weights under which the residents' linear responses to InvasionPlan::competition add up to the invader's. A case
/// in which no such weights exist fails.
Replay::Rates scaling_factors(const CompiledWeb& compiled, Cases& cases, const InvasionPlan& plan,
                              const std::string& run_name, const std::vector<std::size_t>& residents);

}  // namespace foodweb
