#pragma once

#include <map>

#include "dsl/expression/fold.hpp"

namespace foodweb {

/// The limit of expressions as some symbols shrink to zero together: symbol = ε × its share, with ε falling from above.
/// Unlike a derivative at zero, it is right for `if N > 0`, for `min(N, ...)` and for ratios of vanishing amounts.
class RareLimit {
 public:
  explicit RareLimit(std::map<std::size_t, Expr> shares);
  RareLimit(const RareLimit&) = delete;
  RareLimit& operator=(const RareLimit&) = delete;

  Expr value(Expr expression) { return expand_(expression).value; }
  /// The power of ε that it goes as.
  double order(Expr expression);
  /// The limit of expression / ε, or nothing if the expression does not vanish.
  std::optional<Expr> slope(Expr expression);

 private:
  /// value + coefficient × ε^order + smaller terms.
  struct Expansion {
    Expr value;
    Expr coefficient;
    double order = 1;
  };
  friend struct ExpansionRules;

  std::map<std::size_t, Expr> shares_;
  Fold<Expansion> expand_;
};

/// Whether an expression is zero whatever its symbols, taking caps (`min`) and exponents to be positive.
bool vanishes(Expr expression);

}  // namespace foodweb
