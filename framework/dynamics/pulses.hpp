// The pulses that act on a species, and which of them only introduce it.
#pragma once

#include "framework/kernels/kernel_builder.hpp"

namespace foodweb {

struct PulseAssignment : Pulse::Assignment {
  const Pulse* pulse = nullptr;
};

/// All that pulses assign to its states, but for the pulses that are `left_out`.
std::vector<PulseAssignment> assignments_to(const Web& web, const Species& species,
                                            const std::set<const Pulse*>& left_out = {});

/// The one-off pulses that set a species or add to it, where others change it in proportion to itself. They are no part
/// of its growth.
std::set<const Pulse*> introductions(const KernelBuilder& builder, const Species& species);

/// The `every` pulses that set it.
std::set<const Pulse*> repeating_pulses(const Web& web, const Species& species);

}  // namespace foodweb
