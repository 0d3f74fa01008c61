// Asymptotic series in a vanishing ε, and their arithmetic.
#pragma once

#include <compare>
#include <functional>

#include "framework/algebra/fingerprint.hpp"

namespace foodweb {

/// ε^order × (-ln ε)^logs. Sizes compare as they do once ε is near enough to zero.
struct Size {
  double order = 0;
  double logs = 0;

  std::weak_ordering operator<=>(const Size& other) const;
  bool operator==(const Size& other) const { return std::is_eq(*this <=> other); }
  Size operator*(const Size& other) const { return {order + other.order, logs + other.logs}; }
  [[nodiscard]] Size to_the(double exponent) const { return {order * exponent, logs * exponent}; }
};

inline constexpr Size size_of_one{};
inline constexpr Size size_of_log{0, 1};

/// A function of ε as that falls to zero from above: ε^open_order × (the terms + something no larger than `error`).
struct Expansion {
  struct Term {
    Size size;
    Expr coefficient;  // it may still turn out to be zero at run time
  };
  std::vector<Term> terms;  // the largest first
  Size error{infinity};
  Expr open_order;  // an exponent that is known only at run time; usually empty

  static Expansion single(Expr coefficient, Size size = size_of_one);
  static Expansion unknown() { return {.error = {-infinity}}; }

  [[nodiscard]] bool is_exact() const { return error.order == infinity; }
  [[nodiscard]] bool is_zero() const { return terms.empty() && is_exact(); }
  /// It does not depend on ε.
  [[nodiscard]] bool is_steady() const;
  [[nodiscard]] Size size() const { return terms.empty() ? error : terms[0].size; }
  [[nodiscard]] Expansion without_first() const;
};

/// Arithmetic on expansions, which keeps only their largest terms. Where those do not decide a result, its error is
/// large, and more terms may do.
class ExpansionAlgebra {
 public:
  /// The coefficients of two expansions at one size.
  struct Pair {
    Size size;
    Expr a, b;
  };

  ExpansionAlgebra(Graph& graph, Fingerprints& fingerprints, std::size_t most_terms)
      : graph_(graph), fingerprints_(fingerprints), most_terms_(most_terms) {}

  [[nodiscard]] Expansion number(double value) const { return Expansion::single(graph_.constant(value)); }
  [[nodiscard]] Expr coefficient(const Expansion& a, Size size) const;
  /// At each size that is known of both, the largest first. Neither may have an open order.
  [[nodiscard]] std::vector<Pair> pairs(const Expansion& a, const Expansion& b) const;
  /// Without an open order: the coefficients of 1 and of ε, which are infinite where it is larger than those.
  Expansion closed(const Expansion& a);
  /// Nothing if the error hides it.
  std::optional<Expr> limit(const Expansion& a);

  static Expansion negate(Expansion a);
  Expansion add(const Expansion& a, const Expansion& b);
  Expansion multiply(const Expansion& a, const Expansion& b);
  /// Joins the coefficients of two expansions, size by size.
  Expansion combine(const Expansion& a, const Expansion& b, const std::function<Expr(const Pair&)>& join);
  /// Taylor's series of a smooth function, for an argument that stays finite. `exponent` is for Op::power.
  Expansion taylor(Op op, const Expansion& a, Expr exponent = {});
  Expansion exp(const Expansion& a);

  // These take the first coefficient of the divisor, the base or the argument to be other than zero.
  Expansion divide(const Expansion& a, const Expansion& b);
  Expansion power(const Expansion& a, Expr exponent);
  Expansion log(const Expansion& a);

 private:
  Expr add(Expr a, Expr b);
  Expansion tidy(Expansion a);
  /// Over its first term.
  Expansion relative(const Expansion& a);
  [[nodiscard]] Expr open_order(const Expansion& a) const;

  Graph& graph_;
  Fingerprints& fingerprints_;
  std::size_t most_terms_;
};

}  // namespace foodweb
