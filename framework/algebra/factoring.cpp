#include "framework/algebra/factoring.hpp"

#include <algorithm>
#include <cmath>

#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

constexpr std::uint32_t moving_bit = 1U << 31U;
constexpr std::size_t most_factors = 8;
/// Two sums whose coefficients differ by no more are one sum, worked out in two ways.
constexpr double rounding_of_coefficients = 2e-15;

bool is_sum(Expr node) { return node.op() == Op::add || node.op() == Op::subtract; }

}  // namespace

bool Factoring::Product::moves() const { return is_open || (!factors.empty() && factors.back() >= moving_bit); }

Factoring::Factoring(std::function<bool(std::size_t)> is_abundance, std::function<void(Expr, Expr)> on_rewrite)
    : is_abundance_(std::move(is_abundance)),
      on_rewrite_(std::move(on_rewrite)),
      product_([this](Expr node, const std::array<Product, 3>& arguments) { return rewrite(node, arguments); }) {}

std::vector<Expr> Factoring::operator()(const std::vector<Expr>& expressions) {
  for (const Expr expression : expressions) count_uses(expression);
  std::vector<Expr> factored;
  for (const Expr expression : expressions) factored.push_back(expression_of(closed(expression, product_(expression))));
  return factored;
}

Expr Factoring::quotient(Expr expression, Expr abundance) {
  // That is a species' `minimum = 0`.
  if (expression.op() == Op::max && expression.argument(1).is(0) && !expression.same(abundance)) {
    const Expr inner = quotient(expression.argument(0), abundance);
    return inner.empty() ? inner : maximum(inner, 0);
  }
  if (expression.is(0)) return expression;
  Product product = closed(expression, product_(expression));
  const auto found = std::ranges::find(product.factors, abundance.id() | moving_bit);
  if (found == product.factors.end()) return {};
  product.factors.erase(found);
  return expression_of(product);
}

void Factoring::count_uses(Expr root) {
  graph_ = &root.graph();
  uses_.resize(graph_->size());
  for (std::vector<Expr> pending{root}; !pending.empty();) {
    const Expr node = pending.back();
    pending.pop_back();
    if (uses_[node.id()]++ > 0) continue;
    for (int k = 0; k < arity(node.op()); ++k) pending.push_back(node.argument(k));
  }
}

Factoring::Product Factoring::single(Expr node, bool moves) {
  if (const auto value = node.constant()) return {*value};
  return {1, {node.id() | (moves ? moving_bit : 0)}};
}

Expr Factoring::expression_of(const Product& product) {
  Expr result = graph_->constant(1);
  for (const std::uint32_t factor : product.factors) result = result * Expr(*graph_, factor & ~moving_bit);
  return product.coefficient * result;
}

Factoring::Product Factoring::multiply(Product a, Product b) {
  const double coefficient = a.coefficient * b.coefficient;
  if (a.factors.size() + b.factors.size() > most_factors || !std::isnormal(coefficient))
    return single(expression_of(a) * expression_of(b), a.moves() || b.moves());
  Product product{coefficient};
  std::merge(a.factors.begin(), a.factors.end(), b.factors.begin(), b.factors.end(),
             std::back_inserter(product.factors));
  return product;
}

Factoring::Product Factoring::closed(Expr node, const Product& product) {
  if (!product.is_open) return product;
  if (const auto known = closed_sums_.find(node.id()); known != closed_sums_.end()) return known->second;
  Product sum = of_sum(node);
  return closed_sums_[node.id()] = std::move(sum);
}

Factoring::Product Factoring::rewrite(Expr node, const std::array<Product, 3>& arguments) {
  if (node.op() == Op::symbol) return single(node, is_abundance_(node.index()));
  if (std::ranges::none_of(arguments, &Product::moves)) return single(node, false);
  if (jumps(node.op())) return single(node, true);
  if (is_sum(node)) {
    // Closed at once, as a sum of sums would otherwise recurse as deep as it is long.
    closed(node.argument(1), arguments[1]);
    if (uses_[node.argument(0).id()] > 1) closed(node.argument(0), arguments[0]);
    return {.is_open = true};
  }
  std::array<Product, 3> products;
  for (int k = 0; k < arity(node.op()); ++k)
    products.at(static_cast<std::size_t>(k)) = closed(node.argument(k), arguments.at(static_cast<std::size_t>(k)));
  return rewrite_operation(node, products);
}

Factoring::Product Factoring::rewrite_operation(Expr node, const std::array<Product, 3>& arguments) {
  const auto& [a, b, c] = arguments;
  const auto standing_for = [&](Expr replacement, bool moves) {
    on_rewrite_(node, replacement);
    return single(replacement, moves);
  };
  if (node.op() == Op::negate) return {-a.coefficient, a.factors};
  if (node.op() == Op::multiply) return multiply(a, b);
  if (node.op() == Op::divide) return multiply(a, standing_for(1 / expression_of(b), b.moves()));
  const bool is_power_of_one_factor = node.op() == Op::power && a.factors.size() == 1 && a.coefficient == 1;
  if (is_power_of_one_factor && b.factors.empty() && b.coefficient > 1)
    return multiply(a, standing_for(power(expression_of(a), b.coefficient - 1), true));
  std::array<Expr, 3> rewritten;
  for (std::size_t k = 0; k < static_cast<std::size_t>(arity(node.op())); ++k)
    rewritten.at(k) = expression_of(arguments.at(k));
  if (node.op() == Op::select || node.op() == Op::blend) rewritten[0] = node.argument(0);
  return standing_for(rebuild(*graph_, node, rewritten), true);
}

Factoring::Product Factoring::of_sum(Expr node) {
  std::vector<Product> terms;
  Expr rest = node;
  for (; rest.same(node) || (product_(rest).is_open && !closed_sums_.contains(rest.id())); rest = rest.argument(0)) {
    terms.push_back(closed(rest.argument(1), product_(rest.argument(1))));
    if (rest.op() == Op::subtract) terms.back().coefficient *= -1;
  }
  terms.push_back(closed(rest, product_(rest)));
  std::ranges::reverse(terms);

  Product common{1, terms[0].factors};
  const auto keep = [](Factors& factors, const Factors& others, bool is_shared) {
    Factors kept;
    const auto out = std::back_inserter(kept);
    is_shared ? std::set_intersection(factors.begin(), factors.end(), others.begin(), others.end(), out)
              : std::set_difference(factors.begin(), factors.end(), others.begin(), others.end(), out);
    factors = kept;
  };
  for (const Product& term : terms) keep(common.factors, term.factors, true);
  for (Product& term : terms) keep(term.factors, common.factors, false);
  const Expr sum = add_up(terms, common.coefficient);
  on_rewrite_(node, sum);
  const Product remainder = single(sum, std::ranges::any_of(terms, &Product::moves));
  common.coefficient *= remainder.coefficient;
  for (const std::uint32_t factor : remainder.factors)
    common.factors.insert(std::ranges::upper_bound(common.factors, factor), factor);
  return common;
}

// What a consumer finds and what it gains are often one sum times two numbers. A sum that could cancel keeps its own.
Expr Factoring::add_up(std::vector<Product>& terms, double& coefficient) {
  const auto as_written = [&] {
    Expr sum = graph_->constant(0);
    for (const Product& term : terms) {
      sum = term.coefficient < 0 ? sum - expression_of({-term.coefficient, term.factors}) : sum + expression_of(term);
    }
    return sum;
  };
  const double first = terms[0].coefficient;
  const auto is_like_first = [&](const Product& term) {
    return term.moves() && term.coefficient / first > 0 && std::isnormal(term.coefficient / first);
  };
  if (!std::ranges::all_of(terms, is_like_first)) return as_written();

  coefficient = first;
  const auto is_near = [](double a, double b) { return std::abs(a - b) <= rounding_of_coefficients * b; };
  std::vector<std::uint32_t> key;
  std::vector<double> ratios;
  for (Product& term : terms) {
    key.push_back(expression_of({1, term.factors}).id());
    term.coefficient = ratios.emplace_back(is_near(term.coefficient / first, 1) ? 1 : term.coefficient / first);
  }
  std::vector<KnownSum>& known = sums_[key];
  // In a dense web every sum has the same terms, and only a recent one can be another view of this.
  constexpr std::size_t most_compared = 64;
  for (std::size_t k = known.size(); k-- > known.size() - std::min(known.size(), most_compared);) {
    if (std::ranges::equal(known[k].coefficients, ratios, is_near)) return known[k].sum;
  }
  return known.emplace_back(KnownSum{std::move(ratios), as_written()}).sum;
}

}  // namespace foodweb
