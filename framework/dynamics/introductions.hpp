#pragma once

#include "framework/kernels/context.hpp"

namespace foodweb {

/// The one-off pulses that set a species or add to it, where others change it in proportion to itself. They are no part
/// of its growth.
std::set<const Pulse*> introductions(const Context& context, const Species& species);

/// The `every` pulses that set it.
std::set<const Pulse*> repeating_pulses(const Web& web, std::size_t species);

}  // namespace foodweb
