// Time averages of some quantities, and perhaps of their products.
#pragma once

#include "framework/jit/frame.hpp"
#include "framework/kernels/kernel.hpp"

namespace foodweb {

/// In continuous time they are integrals.
class Averages : public Process {
 public:
  /// The `moving` slots change within a step.
  Averages(KernelBuilder& builder, Expr step, const std::map<QuantityId, Expr>& quantities, bool with_products,
           const std::vector<Expr>& moving);

  /// To run after the pulses.
  [[nodiscard]] Routine start_step() const;
  void flow(Equations& equations, Routine& before) override;
  void settle(Update& update) override;

  /// The slots with the running sums.
  [[nodiscard]] std::vector<Expr> totals() const;
  void restart(Frame& frame) const;
  [[nodiscard]] bool has(QuantityId id) const { return positions_.contains(id); }
  /// Whether the quantity ever left its first value, burn-in included.
  [[nodiscard]] bool varied(const Frame& frame, std::size_t lane, QuantityId id) const;
  [[nodiscard]] double mean(const Frame& frame, std::size_t lane, QuantityId id, double steps) const;
  [[nodiscard]] double covariance(const Frame& frame, std::size_t lane, QuantityId a, QuantityId b, double steps) const;

 private:
  struct Sum {
    Expr value;
    Expr total;
    Expr integral;  // empty if the value is constant within a step
    bool reads_time = false;
  };
  struct Tracked {
    QuantityId id = 0;
    Expr first;
    Expr varied;
    Expr wandering;  // for a function of time: the integral of its distance from `first`
  };

  KernelBuilder& builder_;
  Expr step_;
  std::map<QuantityId, std::size_t> positions_;  // in both of the next two
  std::vector<Tracked> tracked_;
  std::vector<Sum> sums_;
  std::map<std::pair<QuantityId, QuantityId>, std::size_t> products_;  // positions in sums_
};

}  // namespace foodweb
