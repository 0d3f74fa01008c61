#pragma once

#include "framework/dynamics/community.hpp"
#include "framework/kernels/frame.hpp"

namespace foodweb {

/// Time averages of some quantities, and perhaps of their products. In continuous time they are integrals.
class Averages {
 public:
  Averages(Context& context, Community& community, const std::vector<QuantityId>& quantities, bool with_products);

  /// To run after the pulses.
  [[nodiscard]] Routine start_step() const;
  void flow(Equations& equations) const;
  void settle(Update& update) const;

  void restart(Frame& frame) const;
  [[nodiscard]] bool has(QuantityId id) const { return positions_.contains(id); }
  [[nodiscard]] bool has_products() const { return !products_.empty(); }
  /// Whether the quantity ever left its first value, burn-in included.
  [[nodiscard]] bool varied(const Frame& frame, std::size_t lane, QuantityId id) const;
  [[nodiscard]] double mean(const Frame& frame, std::size_t lane, QuantityId id, double steps) const;
  [[nodiscard]] double covariance(const Frame& frame, std::size_t lane, QuantityId a, QuantityId b, double steps) const;

 private:
  struct Sum {
    Expr value;
    Expr total;
    Expr integral;  // empty if the value is constant within a step
  };
  struct Tracked {
    QuantityId id = 0;
    Expr first;
    Expr varied;
  };

  Context& context_;
  Expr step_;
  std::map<QuantityId, std::size_t> positions_;  // in both of the next two
  std::vector<Tracked> tracked_;
  std::vector<Sum> sums_;
  std::map<std::pair<QuantityId, QuantityId>, std::size_t> products_;  // positions in sums_
};

}  // namespace foodweb
