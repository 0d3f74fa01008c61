// The limits of expressions as a species becomes rare.
#pragma once

#include <deque>
#include <map>

#include "framework/algebra/expansion.hpp"

namespace foodweb {

/// The limit of expressions as some symbols shrink to zero together: symbol = ε × its share, with ε falling from above.
/// Unlike a derivative at zero, it is right for `if N > 0`, for `min(N, ...)`, for logs and for ratios of vanishing
/// amounts.
class RareLimit {
 public:
  /// What happens where the other symbols make a 0 / 0, or a comparison of equal values, at run time.
  enum class Ties { decided_by_shares, not_a_number };

  explicit RareLimit(std::map<std::size_t, Expr> shares, Ties ties = Ties::decided_by_shares);
  RareLimit(const RareLimit&) = delete;
  RareLimit& operator=(const RareLimit&) = delete;

  /// NaN if no limit can be found.
  Expr value(Expr expression);
  /// The power of ε that it goes as.
  double order(Expr expression);
  /// Whether it has a part that does not shrink with ε.
  bool remains(Expr expression);
  /// The limit of expression / ε. Nothing if the expression remains, or no limit can be found.
  std::optional<Expr> slope(Expr expression);

 private:
  /// Expands with more and more terms, until `use` returns true.
  void expand(Expr expression, const std::function<bool(ExpansionAlgebra&, const Expansion&)>& use);

  std::map<std::size_t, Expr> shares_;
  Ties ties_;
  Fingerprints fingerprints_;
  std::deque<Fold<Expansion>> expanders_;  // by the number of terms that they keep
};

/// Whether an expression is zero whatever its symbols, taking caps (`min`) and exponents to be positive.
bool vanishes(Expr expression);

}  // namespace foodweb
