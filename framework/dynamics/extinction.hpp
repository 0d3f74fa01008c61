// Sets a species to zero for good at the moment that it falls below the threshold. Held species are exempt.
#pragma once

#include "framework/dynamics/rescaling.hpp"

namespace foodweb {

/// Adds to the stop of the kernel's solver, whose action must also run after whatever else moves an abundance. Without
/// `rescaling` the stored abundances are taken for the true ones. All `communities` lose what the first one loses.
void stop_at_extinction(Kernel& kernel, const std::vector<const Community*>& communities,
                        const Rescaling* rescaling = nullptr);

}  // namespace foodweb
