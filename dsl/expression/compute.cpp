// What each operation means. The compiled kernels are tested against this.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "dsl/expression/graph.hpp"

namespace foodweb {

double compute(Op op, double a, double b, double c) {
  const bool a_true = a != 0 && !std::isnan(a);
  const bool b_true = b != 0 && !std::isnan(b);
  const auto if_known = [&](double value) { return std::isunordered(a, b) ? missing : value; };
  // clang-format off
  switch (op) {
    case Op::negate: return -a;
    case Op::logical_not: return if_known(a == 0);
    case Op::abs: return std::abs(a);
    case Op::floor: return std::floor(a);
    case Op::ceil: return std::ceil(a);
    case Op::sqrt: return std::sqrt(a);
    case Op::exp: return std::exp(a);
    case Op::expm1: return std::expm1(a);
    case Op::log: return std::log(a);
    case Op::log10: return std::log10(a);
    case Op::log1p: return std::log1p(a);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::tanh: return std::tanh(a);
    case Op::erfc: return std::erfc(a);
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::modulo: return a - b * std::floor(a / b);
    case Op::power: return std::pow(a, b);
    case Op::min: return if_known(std::min(a, b));
    case Op::max: return if_known(std::max(a, b));
    case Op::less: return if_known(a < b);
    case Op::less_equal: return if_known(a <= b);
    case Op::equal: return if_known(a == b);
    case Op::not_equal: return if_known(a != b);
    case Op::logical_and: return a == 0 || b == 0 ? 0 : if_known(1);
    case Op::logical_or: return a_true || b_true ? 1 : if_known(0);
    case Op::select: return std::isnan(a) ? missing : a_true ? b : c;
    case Op::blend: return a_true ? b : c;
    case Op::multiply_add: return a * b + c;
    default: throw std::logic_error("this operation has no value of its own");
  }
  // clang-format on
}

double compute_look_up(Op op, std::span<const double> table, double argument) {
  if (std::isnan(argument)) return argument;
  if (op == Op::rank) return static_cast<double>(std::ranges::upper_bound(table, argument) - table.begin());
  return table[static_cast<std::size_t>(std::clamp(argument, 0.0, static_cast<double>(table.size() - 1)))];
}

}  // namespace foodweb
