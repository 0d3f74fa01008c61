// Fast quantiles of the beta and gamma distributions.
#pragma once

#include <array>
#include <memory>

#include "dsl/web.hpp"

namespace foodweb {

/// Turns a standard normal into the logit of a beta variable, or the log of a gamma variable of scale 1, at the same
/// quantile. Inverting these distributions takes microseconds, so it is done once, into polynomial pieces.
class QuantileTable {
 public:
  /// Shared between threads, and kept for a while. `b` is not used for a gamma.
  static std::shared_ptr<const QuantileTable> get(Noise::Distribution distribution, double a, double b);
  QuantileTable(Noise::Distribution distribution, double a, double b);

  [[nodiscard]] double operator()(double normal) const;
  [[nodiscard]] double exact(double normal) const;

 private:
  static constexpr std::size_t piece_count = 48;
  static constexpr std::size_t degree = 8;
  static constexpr double reach = 6;
  struct Piece {
    std::array<double, degree + 1> chebyshev{};
    bool is_accurate = false;
    [[nodiscard]] double at(double x) const;
  };

  bool is_beta_;
  double a_;
  double b_;
  std::array<Piece, piece_count> pieces_;
};

}  // namespace foodweb
