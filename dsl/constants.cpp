#include "dsl/constants.hpp"

#include <cmath>
#include <numeric>

#include "dsl/expression/fold.hpp"
#include "dsl/text/decode.hpp"
#include "dsl/text/diagnostic.hpp"

namespace foodweb {
namespace {

/// Cholesky's factor of a covariance matrix that may be singular; none if it is not positive semi-definite. A variable
/// that those before it determine gets a column of zeros.
std::optional<std::vector<double>> factorise(const std::vector<double>& covariance, std::size_t n) {
  constexpr double negligible = 1e-13;  // of the standard normals' variance, 1
  constexpr double rounding = 1e-9;
  std::vector<double> factor(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    double* row = &factor[i * n];
    for (std::size_t j = 0; j <= i; ++j) {
      const double* other = &factor[j * n];
      const double rest = covariance[i * n + j] - std::inner_product(row, row + j, other, 0.0);
      if (j == i) {
        if (rest < -rounding) return std::nullopt;
        row[j] = rest > negligible ? std::sqrt(rest) : 0;
      } else if (other[j] > 0) {
        row[j] = rest / other[j];
      } else if (std::abs(rest) > std::sqrt(negligible)) {
        return std::nullopt;
      }
    }
  }
  return factor;
}

NoiseFactors factors_of(const Web& web, const NoiseGroup& group, Fold<double>& value_of) {
  const std::size_t n = group.noises.size();
  const auto memories = vector_of(group.noises, [&](auto k) { return value_of(web.noises[k].autocorrelation); });
  std::vector<double> stationary(n * n);
  std::vector<double> innovations(n * n);
  for (std::size_t k = 0; k < n * n; ++k) {
    stationary[k] = value_of(group.correlations[k]);
    innovations[k] = stationary[k] * (1 - memories[k / n] * memories[k % n]);
  }
  auto first = factorise(stationary, n);
  auto later = innovations == stationary ? first : factorise(innovations, n);
  if (first && later) return {std::move(*first), std::move(*later)};
  const auto names = vector_of(group.noises, [&](auto k) { return web.quantities[web.noises[k].quantity].name; });
  Diagnostic(first ? say::impossible_autocorrelations : say::impossible_correlations, group.span, show_list(names))
      .raise(web.source);
}

}  // namespace

double Constants::evaluate(Expr expression) const {
  if (const auto value = expression.constant()) return *value;
  if (expression.op() == Op::symbol) return values[expression.index()];
  return interpreter([this](std::size_t symbol) { return values[symbol]; })(expression);
}

Constants resolve_constants(const Web& web, const ParameterChanges& changes) {
  Constants constants{std::vector<double>(web.quantities.size(), NAN)};
  Fold<double> value_of = interpreter([&](std::size_t symbol) { return constants.values[symbol]; });
  for (QuantityId id = 0; id < web.quantities.size(); ++id) {
    const Quantity& quantity = web.quantities[id];
    if (quantity.kind != Quantity::Kind::parameter) continue;
    const auto change = changes.find(id);
    const double value = constants.values[id] =
        change != changes.end() ? change->second : value_of(quantity.definition);
    if (std::isfinite(value)) continue;
    Diagnostic(say::bad_value, quantity.span, "the parameter '" + quantity.name + "'", "a finite number",
               show_number(value))
        .raise(web.source);
  }
  for (const Requirement& requirement : web.requirements) {
    if (value_of(requirement.condition) == 1) continue;
    std::string message = requirement.message;
    if (const std::size_t gap = message.find("{}"); gap != std::string::npos)
      message.replace(gap, 2, show_number(value_of(requirement.value)));
    Diagnostic(say::failed_requirement, requirement.span, message).raise(web.source);
  }
  constants.factors = vector_of(web.noise_groups, [&](const auto& group) { return factors_of(web, group, value_of); });
  return constants;
}

}  // namespace foodweb
