// The factorial decomposition that several schemes share.
#pragma once

#include <foodweb/plugin.hpp>

namespace foodweb::plugins {

struct Factorial {
  Names channels;
  Names symbols;          // what stands for each channel in the terms' names
  std::string separator;  // between the symbols of an interaction
  /// Under replay, report each pair as its `_independent` and `_covariance` parts.
  bool splits_pairs = false;
};

/// Reports delta_0, then each channel's main effect, then the interactions by size. They add up to `total`.
void report_factorial(Batch& batch, const Factorial& design);

inline constexpr const char* ellner_2019 =
    "Ellner, S. P., Snyder, R. E., Adler, P. B. & Hooker, G. (2019). An expanded modern coexistence theory for "
    "empirical "
    "applications. Ecology Letters 22, 3-18.";

}  // namespace foodweb::plugins
