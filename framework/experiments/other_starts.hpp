// Whether a run would have ended elsewhere from other initial abundances.
#pragma once

#include "framework/experiments/run.hpp"

namespace foodweb {

/// Each lane's evidence from a monitored run of `experiment`. A point's first replicate is run again where its start
/// may be unstable, and from far away if the settings ask for that.
std::vector<Evidence> evidence_with_other_starts(const CompiledWeb& compiled, const Cases& cases,
                                                 const Experiment& experiment, const Run& run);

}  // namespace foodweb
