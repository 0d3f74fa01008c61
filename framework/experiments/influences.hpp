// What acts on growth under replay, though it is in no channel.
#pragma once

#include "framework/dynamics/replay_kernel.hpp"
#include "framework/experiments/recording.hpp"

namespace foodweb {

/// The species, noise, data and time that vary along a trajectory and change a member's per-capita growth past the
/// channels, each with the lanes in which it does. In `frame`, the probes have been started and the channels are fixed.
std::map<QuantityId, LaneSet> find_influences(const ReplayKernel& kernel, const Trajectory& trajectory,
                                              std::size_t steps, Frame& frame);

}  // namespace foodweb
