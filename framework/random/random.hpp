// Counter-based random numbers: each is a pure function of the seed, the stream, the replicate and the step.
#pragma once

#include <cstdint>
#include <string_view>

#include "framework/jit/frame.hpp"

namespace foodweb {

struct RandomStream {
  RandomStream(std::uint64_t run_seed, std::string_view name, std::uint64_t variant = 0);

  using Replicates = std::array<std::uint64_t, lane_count>;
  /// Two independent uniform numbers, strictly between 0 and 1, for each lane.
  void draw(std::uint64_t step, const Replicates& replicates, LaneValues& first, LaneValues& second) const;
  /// One of them.
  [[nodiscard]] double draw(std::uint64_t step, std::uint64_t replicate) const;

  std::uint64_t seed;
  std::uint64_t key;
};

}  // namespace foodweb
