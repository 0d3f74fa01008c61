#include "framework/algebra/rare_limit.hpp"

#include <algorithm>
#include <numbers>

#include "dsl/web.hpp"
#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

/// Two terms do unless some cancel.
constexpr std::array<std::size_t, 3> numbers_of_terms{2, 4, 10};

/// The expansion of each operation, from those of its arguments.
class ExpansionRules {
 public:
  ExpansionRules(Graph& graph, Fingerprints& fingerprints, std::size_t most_terms, RareLimit::Ties ties)
      : graph_(graph), fingerprints_(fingerprints), algebra_(graph, fingerprints, most_terms), ties_(ties) {}

  Expansion of(Expr node, const std::array<Expansion, 3>& arguments) {
    const auto& [a, b, c] = arguments;
    const Op op = node.op();
    if (std::ranges::all_of(arguments, &Expansion::is_steady)) {
      std::array<Expr, 3> values;
      for (std::size_t k = 0; k < static_cast<std::size_t>(arity(op)); ++k) values[k] = constant_part(arguments[k]);
      return Expansion::single(rebuild(graph_, node, values));
    }
    const bool is_self_comparison = arity(op) == 2 && node.argument(0).same(node.argument(1));
    // clang-format off
    switch (op) {
      case Op::negate: return ExpansionAlgebra::negate(a);
      case Op::add: return algebra_.add(a, b);
      case Op::subtract: return subtract(a, b);
      case Op::multiply: return algebra_.multiply(a, b);
      case Op::multiply_add: return algebra_.add(algebra_.multiply(a, b), c);
      case Op::divide: return divide(a, b);
      case Op::power: return b.is_steady() ? power(a, constant_part(b)) : moving_power(a, b);
      case Op::sqrt: return power(a, graph_.constant(0.5));
      case Op::log: return log(a);
      case Op::log10: return algebra_.multiply(log(a), algebra_.number(1 / std::numbers::ln10));
      case Op::abs: return choose(Op::select, compare(Op::less, a, {}), ExpansionAlgebra::negate(a), a);
      case Op::min:
      case Op::max: return is_self_comparison ? a : extreme(op, a, b);
      case Op::floor: return floor(a);
      case Op::ceil: return ExpansionAlgebra::negate(floor(ExpansionAlgebra::negate(a)));
      case Op::modulo: return subtract(a, algebra_.multiply(b, floor(divide(a, b))));
      case Op::rank: return rank(node.index(), a);
      case Op::element: return Expansion::unknown();
      case Op::less:
      case Op::less_equal:
      case Op::equal:
      case Op::not_equal: return is_self_comparison ? algebra_.number(compute(op, 0, 0)) : steady(compare(op, a, b));
      case Op::logical_not: return steady(compare(Op::equal, a, {}));
      case Op::logical_and:
      case Op::logical_or: return truth(a) && truth(b) ? steady(apply(op, *truth(a), *truth(b))) : Expansion::unknown();
      case Op::select:
      case Op::blend: return choose(op, truth(a), b, c);
      default: return function(op, algebra_.closed(a));
    }
    // clang-format on
  }

 private:
  using Pair = ExpansionAlgebra::Pair;

  static Expansion steady(std::optional<Expr> value) {
    return value ? Expansion::single(*value) : Expansion::unknown();
  }
  [[nodiscard]] Expr constant_part(const Expansion& a) const { return algebra_.coefficient(a, size_of_one); }
  Expansion subtract(const Expansion& a, const Expansion& b) { return algebra_.add(a, ExpansionAlgebra::negate(b)); }

  /// Where the larger terms tie, the smaller ones decide.
  std::optional<Expr> compare(Op op, const Expansion& a, const Expansion& b) {
    if (!a.open_order.empty() && b.is_zero()) return compare(op, {a.terms, a.error, {}}, b);
    if (!b.open_order.empty() && a.is_zero()) return compare(op, a, {b.terms, b.error, {}});
    const std::vector<Pair> pairs = algebra_.pairs(algebra_.closed(a), algebra_.closed(b));
    std::optional<Expr> result;
    for (auto pair = pairs.rbegin(); pair != pairs.rend(); ++pair) {
      if (fingerprints_.are_equal(pair->a, pair->b)) continue;
      if (result && ties_ == RareLimit::Ties::not_a_number) result = graph_.constant(missing);
      const Expr here = apply(op, pair->a, pair->b);
      result = result ? select(equals(pair->a, pair->b), *result, here) : here;
    }
    return !result && a.is_exact() && b.is_exact() ? graph_.constant(compute(op, 0, 0)) : result;
  }

  std::optional<Expr> truth(const Expansion& a) {
    return a.is_steady() ? constant_part(a) : compare(Op::not_equal, a, {});
  }

  Expansion choose(Op op, std::optional<Expr> condition, const Expansion& yes, const Expansion& no) {
    if (!condition) return Expansion::unknown();
    if (condition->is(0) || condition->is(1)) return condition->is(0) ? no : yes;
    return algebra_.combine(yes, no, [&](const Pair& pair) { return apply(op, *condition, pair.a, pair.b); });
  }

  Expansion extreme(Op op, const Expansion& a, const Expansion& b) {
    // The cap inside logistic() is no part of the model, and would spoil the logistic of a log.
    if (op == Op::min && a.size() == size_of_log && b.is_steady() && constant_part(b).is(logistic_cap)) return a;
    const std::optional<Expr> is_first = op == Op::min ? compare(Op::less, a, b) : compare(Op::less, b, a);
    if (!is_first || is_first->constant() || std::max(a.size(), b.size()) > size_of_one)
      return choose(Op::select, is_first, a, b);
    // The constant part stays a `min`, which vanishes() knows.
    return algebra_.combine(a, b, [&](const Pair& pair) {
      return pair.size == size_of_one ? apply(op, pair.a, pair.b) : select(*is_first, pair.a, pair.b);
    });
  }

  /// For an operation that turns on the first term of `a`, which is likely to be zero at run time in `min(N, R)`.
  Expansion by_first_term(const Expansion& a, const std::function<Expansion(const Expansion&)>& operation) {
    if (a.terms.empty() || a.is_steady() || !vanishes(a.terms[0].coefficient)) return operation(a);
    const Expr first = a.terms[0].coefficient;
    // A power of 0 stands for terms whose true size is not known.
    Fold<bool> has_power_of_zero([](Expr node, const std::array<bool, 3>& has) {
      return (node.op() == Op::power && node.argument(0).is(0)) || has[0] || has[1] || has[2];
    });
    if (has_power_of_zero(first)) return Expansion::unknown();
    return choose(Op::blend, equals(first, 0), by_first_term(a.without_first(), operation), operation(a));
  }

  Expansion power(const Expansion& a, Expr exponent) {
    return by_first_term(a, [&](const Expansion& base) { return algebra_.power(base, exponent); });
  }
  Expansion moving_power(const Expansion& a, const Expansion& b) {
    Expansion usual = function(Op::exp, algebra_.multiply(b, log(a)));
    if (!a.is_steady() || b.size() >= size_of_one) return usual;
    const Expansion of_zero =
        choose(Op::select, compare(Op::less, b, {}), algebra_.number(infinity), steady(compare(Op::equal, b, {})));
    return choose(Op::blend, equals(constant_part(a), 0), of_zero, usual);
  }
  Expansion log(const Expansion& a) {
    return by_first_term(a, [&](const Expansion& argument) { return algebra_.log(argument); });
  }

  Expansion divide(const Expansion& a, const Expansion& b) {
    Expansion result = by_first_term(b, [&](const Expansion& divisor) { return algebra_.divide(a, divisor); });
    if (ties_ == RareLimit::Ties::not_a_number || a.terms.empty() || b.terms.size() < 2 || a.size() != b.size() ||
        result.terms.empty() || result.size() != size_of_one)
      return result;
    const Expr x = a.terms[0].coefficient;
    const Expr y = b.terms[0].coefficient;
    const Expansion::Term& next = b.terms[1];
    const Size size_of_rest = a.without_first().size();
    const bool can_tie = size_of_rest == next.size || (size_of_rest < next.size && fingerprints_.are_equal(x, y));
    if (!can_tie || vanishes(x) || vanishes(y) || a.error >= next.size) return result;
    // Both may turn out to be zero at run time, as when the other consumers of a prey have died out.
    Expr& quotient = result.terms[0].coefficient;
    const Expr usual = quotient;
    quotient = blend(equals(x, 0) && equals(y, 0), algebra_.coefficient(a, next.size) / next.coefficient, usual);
    fingerprints_.identify(quotient, usual);
    return result;
  }

  /// A smooth function of one argument.
  Expansion function(Op op, const Expansion& argument) {
    const Expansion a = algebra_.closed(argument);
    if (a.size() <= size_of_one) return algebra_.taylor(op, a);
    if (op == Op::sin || op == Op::cos) return {.error = size_of_one};
    if (op == Op::log1p) return log(algebra_.add(algebra_.number(1), a));
    if (op == Op::expm1) return subtract(function(Op::exp, a), algebra_.number(1));
    if (a.terms.empty()) return Expansion::unknown();
    if (a.size() <= size_of_log) {
      if (op == Op::exp) return algebra_.exp(a);
      // It nears its limit, but perhaps more slowly than any power of ε.
      return {Expansion::single(apply(op, a.terms[0].coefficient * infinity)).terms, {0, -1}, {}};
    }
    // It nears its limit faster than any power of ε.
    const Expr first = a.terms[0].coefficient;
    return choose(Op::blend, equals(first, 0), function(op, a.without_first()), steady(apply(op, first * infinity)));
  }

  /// Whether it nears its constant part from below.
  std::optional<Expr> rises(const Expansion& a) {
    return a.size() > size_of_one ? graph_.constant(0) : compare(Op::less, a, steady(constant_part(a)));
  }

  Expansion floor(const Expansion& a) {
    if (!a.open_order.empty()) return Expansion::unknown();
    if (a.size() > size_of_one) return algebra_.add(a, {.error = size_of_one});
    const std::optional<Expr> is_below = rises(a);
    if (!is_below) return Expansion::unknown();
    const Expr whole = apply(Op::floor, constant_part(a));
    return steady(whole - (equals(whole, constant_part(a)) && *is_below));
  }

  Expansion rank(std::uint32_t table, const Expansion& argument) {
    const Expansion a = algebra_.closed(argument);
    const std::optional<Expr> value = algebra_.limit(a);
    const std::optional<Expr> is_below = rises(a);
    if (!value || !is_below) return Expansion::unknown();
    const Expr count = graph_.look_up(Op::rank, table, *value);
    return steady(count - (equals(graph_.look_up(Op::element, table, count - 1), *value) && *is_below));
  }

  Graph& graph_;
  Fingerprints& fingerprints_;
  ExpansionAlgebra algebra_;
  RareLimit::Ties ties_;
};

bool has_remaining_term(const Expansion& a) {
  return std::ranges::any_of(a.terms,
                             [](const auto& term) { return term.size >= size_of_one && !vanishes(term.coefficient); });
}

}  // namespace

RareLimit::RareLimit(std::map<std::size_t, Expr> shares, Ties ties) : shares_(std::move(shares)), ties_(ties) {
  for (const std::size_t most_terms : numbers_of_terms) {
    expanders_.emplace_back([this, most_terms](Expr node, const std::array<Expansion, 3>& arguments) {
      if (arity(node.op()) > 0)
        return ExpansionRules(node.graph(), fingerprints_, most_terms, ties_).of(node, arguments);
      const auto share = node.op() == Op::symbol ? shares_.find(node.index()) : shares_.end();
      return share == shares_.end() ? Expansion::single(node) : Expansion::single(share->second, {1});
    });
  }
}

void RareLimit::expand(Expr expression, const std::function<bool(ExpansionAlgebra&, const Expansion&)>& use) {
  for (std::size_t k = 0; k < expanders_.size(); ++k) {
    ExpansionAlgebra algebra(expression.graph(), fingerprints_, numbers_of_terms[k]);
    if (use(algebra, algebra.closed(expanders_[k](expression)))) return;
  }
}

Expr RareLimit::value(Expr expression) {
  std::optional<Expr> result;
  expand(expression,
         [&](ExpansionAlgebra& algebra, const Expansion& a) { return (result = algebra.limit(a)).has_value(); });
  return result.value_or(expression.graph().constant(missing));
}

double RareLimit::order(Expr expression) {
  double result = 0;
  expand(expression, [&](ExpansionAlgebra&, const Expansion& a) {
    if (!a.terms.empty()) result = a.size().order;
    return !a.terms.empty() || a.is_exact();
  });
  return result;
}

bool RareLimit::remains(Expr expression) {
  bool result = false;
  expand(expression, [&](ExpansionAlgebra&, const Expansion& a) {
    result = has_remaining_term(a);
    return result || a.error < size_of_one;
  });
  return result;
}

std::optional<Expr> RareLimit::slope(Expr expression) {
  if (remains(expression)) return std::nullopt;
  const Expansion inverse = Expansion::single(expression.graph().constant(1), {-1});
  std::optional<Expr> result;
  expand(expression, [&](ExpansionAlgebra& algebra, const Expansion& a) {
    return (result = algebra.limit(algebra.multiply(a, inverse))).has_value();
  });
  return result;
}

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
