#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "dsl/web.hpp"

namespace foodweb {

/// Permutations of the measured steps, which together pair them independently.
using Pairings = std::vector<std::vector<std::uint32_t>>;

/// All pairs if they are few. Otherwise the orders of a golden-ratio sequence, which spread the pairs more evenly than
/// chance does, so that a smooth or periodic forcing leaves no visible error. In a web with stages or lags, the order
/// of a channel's own steps matters, so they move in long runs.
std::shared_ptr<const Pairings> pairings(const Web& web, std::size_t steps);

}  // namespace foodweb
