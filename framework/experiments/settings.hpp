// The settings that all runs of a study share.
#pragma once

#include <cstdint>

#include "framework/kernels/kernel.hpp"

namespace foodweb {

struct RunSettings {
  std::int64_t steps = 0;
  std::int64_t burn_in = 0;
  std::int64_t replicates = 1;
  std::uint64_t seed = 1;
  Numerics numerics;
  /// The user set neither `steps` nor `burn_in`, so those above are only the first to be tried.
  bool is_length_chosen = false;
  bool tries_distant_starts = false;
};

}  // namespace foodweb
