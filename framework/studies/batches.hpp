#pragma once

#include "framework/experiments/cases.hpp"
#include "framework/experiments/simulator.hpp"

namespace foodweb {

/// How many batches a simulator's replicates fill.
std::size_t batch_count(const Simulator& simulator);

/// The replicates of one of them, at the web's own parameter values.
Cases batch_of(const Simulator& simulator, std::size_t batch, const RunLength& length);

}  // namespace foodweb
