// Follows abundances beyond the range of a double.
#pragma once

#include "framework/dynamics/community.hpp"
#include "framework/jit/frame.hpp"

namespace foodweb {

/// A species far too rare to affect anything changes in proportion to itself. So when it nears underflow it is scaled
/// up by a power of two, which is remembered. The same is done for one that explodes because its limits are held.
class Rescaling {
 public:
  Rescaling(KernelBuilder& builder, Community& community);

  /// Signals that rescale() has work.
  [[nodiscard]] Routine watch_range() const;
  /// The stored abundance times this is the true one.
  [[nodiscard]] Expr scale(std::size_t species) const { return species_.at(species).scale; }
  /// The slot with the power of two that the scale is, which may be past its range. It is positive after an explosion.
  [[nodiscard]] Expr shift(std::size_t species) const { return species_.at(species).shift; }
  /// The same, but 0 once a supply from outside has made the stored abundance the true one.
  [[nodiscard]] Expr shift_after_supply(std::size_t species) const;

  void start(Frame& frame, LaneSet may_explode) const;
  void rescale(Frame& frame) const;

 private:
  struct Scaled {
    Expr abundance;
    /// Its states and their lags, each with the power of it that it goes as.
    std::vector<std::pair<Expr, double>> amounts;
    Expr shift, scale;
  };

  void rescale(Frame& frame, std::size_t lane, int direction) const;

  KernelBuilder& builder_;
  Expr ceiling_;
  std::map<std::size_t, Scaled> species_;
};

}  // namespace foodweb
