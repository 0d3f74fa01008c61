#include "framework/algebra/continuity.hpp"

#include <algorithm>

#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

enum class Sign { any, not_negative, positive };

Sign sign_of(Expr node, const std::array<Sign, 3>& signs) {
  const auto& [a, b, c] = signs;
  if (const auto value = node.constant())
    return *value > 0 ? Sign::positive : *value == 0 ? Sign::not_negative : Sign::any;
  // clang-format off
  switch (node.op()) {
    case Op::add: return std::min(a, b) == Sign::any ? Sign::any : std::max(a, b);
    case Op::multiply:
    case Op::min: return std::min(a, b);
    case Op::divide: return b == Sign::positive ? a : Sign::any;
    case Op::max: return std::max(a, b);
    case Op::power: return a;
    case Op::abs:
    case Op::sqrt: return std::max(a, Sign::not_negative);
    case Op::exp: return Sign::positive;
    case Op::select:
    case Op::blend: return std::min(b, c);
    default: return Sign::any;
  }
  // clang-format on
}

/// The arguments at which the operation may jump, or have no value.
std::vector<Expr> delicate_arguments(Expr node, const std::array<Sign, 3>& signs) {
  const Op op = node.op();
  if (jumps(op)) return {node.argument(0), arity(op) > 1 ? node.argument(1) : Expr()};
  if (op == Op::select || op == Op::blend) return {node.argument(0)};
  if (op == Op::divide && signs[1] != Sign::positive) return {node.argument(1)};
  if ((op == Op::log || op == Op::log10) && signs[0] != Sign::positive) return {node.argument(0)};
  if (op == Op::log1p && signs[0] == Sign::any) return {node.argument(0)};
  if (op == Op::power && signs[0] != Sign::positive && signs[1] != Sign::positive) return {node};
  return {};
}

}  // namespace

std::vector<std::size_t> symbols_with_possible_jumps(const std::vector<Expr>& expressions,
                                                     const std::function<bool(std::size_t)>& is_never_negative) {
  std::vector<Expr> delicate;
  Fold<Sign> sign([&](Expr node, const std::array<Sign, 3>& signs) {
    if (node.op() == Op::symbol) return is_never_negative(node.index()) ? Sign::not_negative : Sign::any;
    for (const Expr argument : delicate_arguments(node, signs)) delicate.push_back(argument);
    return sign_of(node, signs);
  });
  for (const Expr expression : expressions) sign(expression);
  return symbols_in(delicate);
}

}  // namespace foodweb
