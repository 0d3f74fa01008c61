// How a model's expressions depend on `t` in the long run.
#pragma once

#include <map>

#include "dsl/constants.hpp"
#include "dsl/expression/fold.hpp"

namespace foodweb {

/// Gathers the periods and the changes of the expressions that it reads. All are in units of model time.
class ClockReader {
 public:
  ClockReader(const Web& web, const Constants& constants);
  ClockReader(const ClockReader&) = delete;
  ClockReader& operator=(const ClockReader&) = delete;

  void read(Expr rule);

  std::vector<double> periods;
  /// After this, time acts through the periods alone. It is infinite if that is never so.
  double last_change = 0;
  /// The first and last knot of each long `interpolate` over time.
  std::vector<std::pair<double, double>> records;

 private:
  /// A node is slope × t plus something bounded, unless it `is_curved`.
  struct Dependence {
    bool varies = false;
    double slope = 0;
    bool is_curved = false;
  };

  Dependence of_symbol(const Quantity& quantity);
  Dependence of_operation(Expr node, const std::array<Dependence, 3>& arguments);
  Dependence of_curve(Expr node);
  /// Abundances, noise and data stand at a fixed value, so that only the time changes.
  Fold<double>& values_at(double time);

  const Web& web_;
  const Constants& constants_;
  std::map<double, std::unique_ptr<Fold<double>>> values_;
  Fold<Dependence> dependence_;
};

}  // namespace foodweb
