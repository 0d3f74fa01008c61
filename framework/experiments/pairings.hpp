// Permutations of the measured steps, which together pair them independently.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "dsl/web.hpp"

namespace foodweb {

struct Pairings {
  std::vector<std::vector<std::uint32_t>> orders;
  /// Where moments are paired: how far into its step the partner is as a step starts, as a share of the step. Each
  /// order has one or more, for equal stretches of the steps.
  std::vector<std::vector<double>> leads;
};

/// All pairs if they are few. Otherwise the orders of a golden-ratio sequence, which spread the pairs more evenly than
/// chance does, so that a smooth or periodic forcing leaves no visible error. In a web with stages or lags, the order
/// of a channel's own steps matters, so they move in long runs.
std::shared_ptr<const Pairings> pairings(const Web& web, std::size_t steps, bool of_moments);

}  // namespace foodweb
