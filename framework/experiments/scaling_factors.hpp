// Chesson's scaling factors, which weigh the residents against an invader.
#pragma once

#include "framework/experiments/replay.hpp"

namespace foodweb {

/// Chesson's scaling factors: the weights under which the residents' linear responses to the channel `competition` add
/// up to the invader's. A case in which no such weights exist fails.
Replay::Rates scaling_factors(const CompiledWeb& compiled, Cases& cases, const Experiment& free,
                              const std::vector<std::size_t>& residents);

}  // namespace foodweb
