#include "framework/algebra/rare_limit.hpp"

#include <algorithm>
#include <cmath>

#include "framework/algebra/derivative.hpp"
#include "framework/algebra/numbers.hpp"
#include "framework/algebra/rewrite.hpp"

namespace foodweb {

struct ExpansionRules {
  using Expansion = RareLimit::Expansion;
  using Arguments = std::array<Expansion, 3>;

  static Expansion steady(Expr value) { return {value, value.graph().constant(0), 1}; }
  static bool moves(const Expansion& x) { return !x.value.empty() && !x.coefficient.is(0); }
  static bool explodes(const Expansion& x) { return moves(x) && x.order < 0; }
  static bool shrinks(const Expansion& x) { return moves(x) && x.order > 0 && x.value.is(0); }

  static Expansion term(Expr coefficient, double order) {
    // Exponents such as 1.1 - 0.1 must still come to a whole number.
    if (std::abs(order - std::round(order)) < 1e-9) order = std::round(order);
    return order == 0 ? steady(coefficient) : Expansion{coefficient.graph().constant(0), coefficient, order};
  }
  static std::pair<Expr, double> leading(const Expansion& x) {
    return explodes(x) || shrinks(x) ? std::pair{x.coefficient, x.order} : std::pair{x.value, 0.0};
  }
  static Expr coefficient_at(const Expansion& x, double order) {
    return x.order == order ? x.coefficient : x.value.graph().constant(0);
  }
  static double lowest_order(const Expansion& a, const Expansion& b) {
    return !moves(a) ? b.order : !moves(b) ? a.order : std::min(a.order, b.order);
  }

  static Expansion choose(Op op, Expr condition, const Expansion& yes, const Expansion& no) {
    const double order = lowest_order(yes, no);
    return {apply(op, condition, yes.value, no.value),
            apply(op, condition, coefficient_at(yes, order), coefficient_at(no, order)), order};
  }

  /// Where the values tie, the vanishing terms decide.
  static Expr compare(Op op, const Expansion& a, const Expansion& b) {
    const double order = lowest_order(a, b);
    return select(equals(a.value, b.value), apply(op, coefficient_at(a, order), coefficient_at(b, order)),
                  apply(op, a.value, b.value));
  }

  /// Products, quotients and powers whose leading terms the chain rule would lose.
  static std::optional<Expansion> of_leading_terms(Op op, const Expansion& a, const Expansion& b) {
    const auto [x, p] = leading(a);
    if (op == Op::sqrt && p != 0) return term(apply(Op::sqrt, x), p / 2);
    if (op == Op::power && p != 0) {
      if (const auto exponent = b.value.constant()) return term(power(x, *exponent), p * *exponent);
      // For an exponent known only at run time the chain rule is right, but only if the base is of the first order.
      if (p != 1) return term(x * missing, 1);
    }
    if (op != Op::multiply && op != Op::divide) return std::nullopt;
    const auto [y, q] = leading(b);
    if (op == Op::multiply && (p < 0 || q < 0 || (p > 0 && q > 0))) return term(x * y, p + q);
    if (op == Op::divide && (p < 0 || q != 0)) return term(x / y, p - q);
    return std::nullopt;
  }

  static Expansion smooth(Expr node, const Arguments& arguments) {
    Graph& graph = node.graph();
    const std::array values{arguments[0].value, arguments[1].value, arguments[2].value};
    Expr value = rebuild(graph, node, values);
    // So that x - x exp(-N) and 1 - x / (x + N) are seen to vanish.
    if (node.op() == Op::subtract && values[0].same(values[1])) value = graph.constant(0);
    if (node.op() == Op::divide && values[0].same(values[1]) && !values[0].is(0)) value = graph.constant(1);
    Expansion result = steady(value);
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      if (!moves(arguments[k])) continue;
      std::array<Expr, 3> changes;
      changes.fill(graph.constant(0));
      changes[k] = arguments[k].coefficient;
      const Expansion part{value, chain_rule(value, node.op(), values, changes), arguments[k].order};
      const double order = lowest_order(result, part);
      result = {value, coefficient_at(result, order) + coefficient_at(part, order), order};
    }
    return result;
  }

  static Expansion expand(Expr node, Arguments arguments) {
    const Op op = node.op();
    auto& [a, b, c] = arguments;
    if (std::ranges::none_of(arguments, moves)) return steady(rebuild(node.graph(), node, {a.value, b.value, c.value}));
    if (op == Op::select || op == Op::blend) {
      return choose(op, moves(a) ? compare(Op::not_equal, a, steady(node.graph().constant(0))) : a.value, b, c);
    }
    if (const auto result = of_leading_terms(op, a, b)) return *result;
    if (op != Op::add && op != Op::subtract && op != Op::negate) {
      for (Expansion& argument : arguments) {
        if (explodes(argument)) argument = steady(argument.coefficient * infinity);
      }
    }
    switch (op) {
      case Op::less:
      case Op::less_equal:
      case Op::equal:
      case Op::not_equal:
        return steady(compare(op, a, b));
      case Op::min:
      case Op::max: {
        Expansion result = choose(Op::select, compare(Op::less, a, b), op == Op::min ? a : b, op == Op::min ? b : a);
        result.value = apply(op, a.value, b.value);
        return result;
      }
      case Op::abs: {
        const Expr is_negative = compare(Op::less, a, steady(node.graph().constant(0)));
        return {apply(Op::abs, a.value), select(is_negative, -a.coefficient, a.coefficient), a.order};
      }
      case Op::divide: {
        Expansion result = smooth(node, arguments);
        if (!moves(a) || !moves(b) || a.order != b.order || vanishes(a.value)) return result;
        // Both may turn out to be zero at run time, as when the other consumers of a prey have died out.
        const Expr is_indeterminate = equals(a.value, 0) && equals(b.value, 0);
        return choose(Op::blend, is_indeterminate, steady(a.coefficient / b.coefficient), result);
      }
      default:
        return smooth(node, arguments);
    }
  }
};

RareLimit::RareLimit(std::map<std::size_t, Expr> shares)
    : shares_(std::move(shares)), expand_([this](Expr node, const ExpansionRules::Arguments& arguments) {
        if (node.op() != Op::symbol) return ExpansionRules::expand(node, arguments);
        const auto share = shares_.find(node.index());
        return share == shares_.end() ? ExpansionRules::steady(node) : ExpansionRules::term(share->second, 1);
      }) {}

std::optional<Expr> RareLimit::slope(Expr expression) {
  const Expansion limit = expand_(expression);
  if (!vanishes(limit.value) || ExpansionRules::explodes(limit)) return std::nullopt;
  if (!ExpansionRules::moves(limit) || limit.order > 1) return expression.graph().constant(0);
  return limit.order < 1 ? limit.coefficient * infinity : limit.coefficient;
}

double RareLimit::order(Expr expression) { return ExpansionRules::leading(expand_(expression)).second; }

bool vanishes(Expr expression) {
  return Fold<bool>([](Expr node, const std::array<bool, 3>& zero) {
    switch (node.op()) {
      case Op::constant:
        return node.is(0);
      case Op::multiply:
      case Op::min:
        return zero[0] || zero[1];
      case Op::add:
      case Op::subtract:
      case Op::max:
        return zero[0] && zero[1];
      case Op::select:
      case Op::blend:
        return zero[1] && zero[2];
      case Op::divide:
      case Op::power:
        return zero[0];
      case Op::rank:
      case Op::element:
        return false;
      default:
        return arity(node.op()) == 1 && zero[0] && compute(node.op(), 0) == 0;
    }
  })(expression);
}

}  // namespace foodweb
