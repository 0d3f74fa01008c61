#include "framework/experiments/taper.hpp"

#include <cmath>

namespace foodweb {

double taper_weight(std::int64_t step, std::int64_t steps) {
  const double u = (static_cast<double>(step) + 0.5) / static_cast<double>(steps);
  return std::exp(-1 / (u * (1 - u)));
}

WeightedSums::WeightedSums(const Frame& frame, const std::vector<Expr>& slots) {
  for (const Expr slot : slots) sums_.push_back({slot, frame[slot]});
}

void WeightedSums::add(const Frame& frame, double weight, double share) {
  steps_ += share;
  weight_ += weight * share;
  for (Sum& sum : sums_) {
    const LaneValues now = frame[sum.slot];
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      sum.weighted[lane] += weight * (now[lane] - sum.previous[lane]);
    sum.previous = now;
  }
}

void WeightedSums::finish(Frame& frame) const {
  for (const Sum& sum : sums_) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      // An infinite sum stays so under any weights.
      if (std::isfinite(frame[sum.slot][lane])) frame[sum.slot][lane] = sum.weighted[lane] * (steps_ / weight_);
    }
  }
}

}  // namespace foodweb
