// `invade` for several invaders at once, each in lanes of its own.
#pragma once

#include "framework/experiments/compiled_web.hpp"
#include "framework/tasks/task_result.hpp"

namespace foodweb {

/// Whether the species can invade beside others in one run of that length.
bool can_invade_jointly(const CompiledWeb& compiled, std::size_t species, const RunLength& length);

/// Each case names its invader. The result has a part for each stretch of cases with one invader, with the same
/// numbers and messages as that invader would get by itself. `weights` is "equal" or "none".
TaskResult invade_jointly(const CompiledWeb& compiled, Cases cases, const std::string& weights);

}  // namespace foodweb
