// Replicates in batches of 16.
#pragma once

#include "framework/experiments/cases.hpp"
#include "framework/experiments/compiled_web.hpp"

namespace foodweb {

/// How many batches a web's replicates fill.
std::size_t batch_count(const CompiledWeb& compiled);

/// The replicates of one of them, at the web's own parameter values.
Cases batch_of(const CompiledWeb& compiled, std::size_t batch, const RunLength& length);

}  // namespace foodweb
