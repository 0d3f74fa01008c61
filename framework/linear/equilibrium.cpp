#include <Eigen/LU>
#include <algorithm>
#include <numeric>

#include "framework/linear/linear_rates.hpp"

namespace foodweb {
namespace {

/// Abundances and rates within this share of the largest count as zero.
constexpr double rounding = 1e-11;

constexpr double slight_damping = 1e-9;

/// The equations of equilibrium for some species, in units that make each one's effects of size 1.
struct ScaledSystem {
  Eigen::MatrixXd effect;
  Eigen::VectorXd intrinsic;
  Eigen::VectorXd unit;

  /// Each species limits itself a little more by `damping`.
  ScaledSystem(const LinearRates& rates, const std::vector<std::size_t>& support, double damping)
      : effect(std::ssize(support), std::ssize(support)), intrinsic(std::ssize(support)) {
    for (Eigen::Index i = 0; i < effect.rows(); ++i) {
      const std::size_t row = support[static_cast<std::size_t>(i)];
      intrinsic(i) = rates.intrinsic[row];
      for (Eigen::Index j = 0; j < effect.rows(); ++j)
        effect(i, j) = rates.effect[row][support[static_cast<std::size_t>(j)]];
    }
    unit = effect.cwiseAbs().colwise().maxCoeff().transpose().unaryExpr(
        [](double size) { return size > 0 ? 1 / size : 1; });
    effect.array().rowwise() *= unit.transpose().array();
    effect.diagonal().array() -= damping;
  }
};

std::optional<std::vector<double>> solve(const LinearRates& rates, const std::vector<std::size_t>& support,
                                         double damping) {
  std::vector<double> abundances(rates.intrinsic.size());
  if (support.empty()) return abundances;
  const ScaledSystem system(rates, support, damping);
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(system.effect);
  if (!factors.isInvertible()) return std::nullopt;
  const Eigen::VectorXd solution = system.unit.cwiseProduct(factors.solve(-system.intrinsic));
  for (std::size_t k = 0; k < support.size(); ++k) abundances[support[k]] = solution(static_cast<Eigen::Index>(k));
  return abundances;
}

/// Species can persist together only if minus their effects have a positive determinant.
bool is_saddle(const LinearRates& rates, const std::vector<std::size_t>& support) {
  return !support.empty() &&
         Eigen::FullPivLU<Eigen::MatrixXd>(-ScaledSystem(rates, support, slight_damping).effect).determinant() < 0;
}

}  // namespace

double rate_at(const LinearRates& rates, std::size_t species, const std::vector<double>& abundances) {
  return std::inner_product(abundances.begin(), abundances.end(), rates.effect[species].begin(),
                            rates.intrinsic[species]);
}

// Murty's method: move the first species that is on the wrong side, until none is. A little damping carries it past
// sets with no equilibrium, such as two predators on one prey.
Equilibrium equilibrium(const LinearRates& rates, const std::vector<std::size_t>& members,
                        const std::vector<std::size_t>& others) {
  constexpr int most_moves = 10'000;
  std::vector<std::size_t> support = members;
  support.insert(support.end(), others.begin(), others.end());
  for (int move = 0; move < most_moves; ++move) {
    const auto exact = solve(rates, support, 0);
    const auto abundances = exact ? exact : solve(rates, support, slight_damping);
    if (!abundances) return {};
    const auto is_positive = [&](std::size_t species) {
      // Against what its own rate is made of, so that the units of other species do not matter.
      double scale = std::abs(rates.intrinsic[species]);
      for (const std::size_t other : support) scale += std::abs(rates.effect[species][other] * (*abundances)[other]);
      double influence = 0;
      for (const std::size_t other : support) influence = std::max(influence, std::abs(rates.effect[other][species]));
      return (*abundances)[species] * (influence > 0 ? influence : 1) > rounding * scale;
    };
    const auto misplaced = std::ranges::find_if(others, [&](std::size_t species) {
      if (std::ranges::count(support, species) != 0) return !is_positive(species);
      return rate_at(rates, species, *abundances) > rounding * (1 + std::abs(rates.intrinsic[species]));
    });
    if (misplaced == others.end()) {
      if (!exact || !std::ranges::all_of(members, is_positive)) return {};
      if (is_saddle(rates, {support.begin() + std::ssize(members), support.end()})) return {.is_ambiguous = true};
      return {exact};
    }
    if (std::erase(support, *misplaced) == 0) support.push_back(*misplaced);
  }
  return {};
}

}  // namespace foodweb
