#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace foodweb {

/// Permutations of the measured steps, which together pair them independently.
using Pairings = std::vector<std::vector<std::uint32_t>>;

/// All pairs if they are few. Otherwise the orders of a golden-ratio sequence, which spread the pairs more evenly than
/// chance does, so that a smooth or periodic forcing leaves no visible error. A web without noise gets more of them,
/// as its results have no sampling error to hide in.
std::shared_ptr<const Pairings> pairings(std::size_t steps, bool has_noise);

}  // namespace foodweb
