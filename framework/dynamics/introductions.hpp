// Tells the pulses that introduce a species from those that are part of its growth.
#pragma once

#include "framework/kernels/kernel_builder.hpp"

namespace foodweb {

/// The one-off pulses that set a species or add to it, where others change it in proportion to itself. They are no part
/// of its growth.
std::set<const Pulse*> introductions(const KernelBuilder& builder, const Species& species);

/// The `every` pulses that set it.
std::set<const Pulse*> repeating_pulses(const Web& web, std::size_t species);

}  // namespace foodweb
