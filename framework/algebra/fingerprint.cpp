#include "framework/algebra/fingerprint.hpp"

#include <algorithm>
#include <cmath>

namespace foodweb {
namespace {

using Residue = std::uint64_t;
constexpr int prime_bits = 61;
constexpr Residue prime = (Residue{1} << prime_bits) - 1;
/// Constants this close, relatively, differ only by the rounding of their folding.
constexpr double folding_error = 1e-14;

Residue plus(Residue a, Residue b) { return (a + b) % prime; }
Residue minus(Residue a, Residue b) { return (a + prime - b) % prime; }
Residue times(Residue a, Residue b) { return static_cast<Residue>(__uint128_t{a} * b % prime); }

Residue raised(Residue base, std::uint64_t exponent) {
  Residue result = 1;
  for (; exponent != 0; exponent /= 2, base = times(base, base)) {
    if (exponent % 2 == 1) result = times(result, base);
  }
  return result;
}

Residue over(Residue a, Residue b) { return b == 1 ? a : times(a, raised(b, prime - 2)); }

Residue arbitrary(Op op, const std::array<Residue, 3>& arguments, std::uint64_t index = 0) {
  std::uint64_t hash = static_cast<std::uint64_t>(op) + 1;
  for (const std::uint64_t part : {index, arguments[0], arguments[1], arguments[2]}) {
    hash = (hash ^ (hash >> 29U)) * 0xbf58476d1ce4e5b9 + part;
    hash = (hash ^ (hash >> 32U)) * 0x9e3779b97f4a7c15;
  }
  return hash % prime;
}

/// A number stands for the simple fraction that it rounds, so that 0.03 / 0.2 * 0.2 is 0.03.
Residue residue_of(double value) {
  constexpr double largest_part = 1e7;
  if (value < 0) return minus(0, residue_of(-value));
  std::array<double, 2> numerators{0, 1};
  std::array<double, 2> denominators{1, 0};
  for (double rest = value; std::max(numerators[1], denominators[1]) < largest_part && rest < largest_part;) {
    const double whole = std::floor(rest);
    numerators = {numerators[1], whole * numerators[1] + numerators[0]};
    denominators = {denominators[1], whole * denominators[1] + denominators[0]};
    if (std::abs(numerators[1] / denominators[1] - value) <= folding_error * value)
      return over(static_cast<Residue>(numerators[1]), static_cast<Residue>(denominators[1]));
    rest = 1 / (rest - whole);
  }
  constexpr int digits = std::numeric_limits<double>::digits;
  int exponent = 0;
  const auto mantissa = static_cast<Residue>(std::ldexp(std::frexp(value, &exponent), digits));
  return times(mantissa, Residue{1} << (((exponent - digits) % prime_bits + prime_bits) % prime_bits));
}

std::optional<Residue> print_of(double value) {
  return std::isfinite(value) ? std::optional(residue_of(value)) : std::nullopt;
}

std::optional<Residue> print_of(Expr node, const std::array<Residue, 3>& arguments) {
  const auto& [a, b, c] = arguments;
  const Op op = node.op();
  if (const auto value = node.constant()) return print_of(*value);
  if (op == Op::symbol || op == Op::rank || op == Op::element) return arbitrary(op, arguments, node.index());
  if (std::ranges::max(arguments) <= 1)
    return print_of(compute(op, static_cast<double>(a), static_cast<double>(b), static_cast<double>(c)));
  // clang-format off
  switch (op) {
    case Op::negate: return minus(0, a);
    case Op::add: return plus(a, b);
    case Op::subtract: return minus(a, b);
    case Op::multiply: return times(a, b);
    case Op::divide: return b == 0 ? std::nullopt : std::optional(over(a, b));
    case Op::expm1: return minus(arbitrary(Op::exp, arguments), 1);
    case Op::log1p: return arbitrary(Op::log, {plus(a, 1)});
    case Op::power: return a == 1 || b < 100 ? raised(a, b) : arbitrary(op, arguments);
    case Op::select:
    case Op::blend: return b == c ? b : arbitrary(op, arguments);
    default: return arbitrary(op, arguments);
  }
  // clang-format on
}

}  // namespace

Fingerprints::Fingerprints()
    : print_([this](Expr node, const std::array<Print, 3>& prints) -> Print {
        if (const auto alias = aliases_.find(node.id()); alias != aliases_.end()) return alias->second;
        std::array<Residue, 3> arguments{};
        for (std::size_t k = 0; k < static_cast<std::size_t>(arity(node.op())); ++k) {
          if (!prints[k]) return std::nullopt;
          arguments[k] = *prints[k];
        }
        return print_of(node, arguments);
      }) {
  for (const Residue sample : {1U, 2U}) {
    samples_.push_back(interpreter([sample](std::size_t symbol) {
      return 0.25 + 0.5 * static_cast<double>(arbitrary(Op::symbol, {sample}, symbol)) / static_cast<double>(prime);
    }));
  }
}

bool Fingerprints::seem_equal(Expr a, Expr b) {
  if (a.constant() && b.constant()) return false;
  return std::ranges::all_of(samples_, [&](Fold<double>& value) {
    return std::abs(value(a) - value(b)) < rounding_of_formulas * std::abs(value(a));
  });
}

bool Fingerprints::are_equal(Expr a, Expr b) {
  if (a.constant() && b.constant()) {
    const double difference = std::abs(*a.constant() - *b.constant());
    return std::isfinite(difference) && difference <= folding_error * std::abs(*a.constant());
  }
  const Print first = print_(a);
  return first && first == print_(b);
}

}  // namespace foodweb
