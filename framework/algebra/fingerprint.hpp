// Recognises formulas that are zero by the rules of arithmetic, however they are written.
#pragma once

#include <optional>
#include <unordered_map>

#include "dsl/expression/fold.hpp"

namespace foodweb {

/// Values this close, relatively, may be one value worked out in two ways.
inline constexpr double rounding_of_formulas = 1e-13;

/// It evaluates them modulo a large prime, with an arbitrary number for each symbol and for each value of a function.
class Fingerprints {
 public:
  Fingerprints();
  Fingerprints(const Fingerprints&) = delete;
  Fingerprints& operator=(const Fingerprints&) = delete;

  /// True only if they are equal. It can miss an identity between functions, such as exp(log(x)) = x.
  bool are_equal(Expr a, Expr b);
  /// Whether they agree at some positive values of their symbols, which proves nothing.
  bool seem_equal(Expr a, Expr b);
  /// For a formula that differs from `usual` only where that has no value.
  void identify(Expr formula, Expr usual) { aliases_[formula.id()] = print_(usual); }

 private:
  /// Nothing for a formula with an infinite part.
  using Print = std::optional<std::uint64_t>;

  std::unordered_map<std::uint32_t, Print> aliases_;
  Fold<Print> print_;
  std::vector<Fold<double>> samples_;
};

}  // namespace foodweb
