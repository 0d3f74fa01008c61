// Averages under a smooth window.
#pragma once

#include "framework/jit/frame.hpp"

namespace foodweb {

/// The weight exp(-1/(u(1-u))) of a measured step, with u from 0 to 1 over all of them. It averages any periodic or
/// quasi-periodic signal far faster than equal weights do (Das et al. 2017).
double taper_weight(std::int64_t step, std::int64_t steps);

/// Turns some slots that hold running sums into weighted sums.
class WeightedSums {
 public:
  /// The sums start from what the slots hold now.
  WeightedSums(const Frame& frame, const std::vector<Expr>& slots);

  /// Gives this weight to what the slots gained since the last call, which took `share` of a step.
  void add(const Frame& frame, double weight, double share = 1);
  /// Puts the sums into the slots, as if the weights had a mean of 1.
  void finish(Frame& frame) const;

 private:
  struct Sum {
    Expr slot;
    LaneValues previous;
    LaneValues weighted{};
  };
  std::vector<Sum> sums_;
  double steps_ = 0;
  double weight_ = 0;
};

}  // namespace foodweb
