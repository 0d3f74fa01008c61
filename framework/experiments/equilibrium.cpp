#include <Eigen/LU>
#include <algorithm>
#include <numeric>

#include "framework/experiments/linear_rates.hpp"

namespace foodweb {
namespace {

/// Abundances and rates within this share of the largest count as zero.
constexpr double rounding = 1e-11;

/// The equilibrium of the species in `support`, each limiting itself a little more by `damping`.
std::optional<std::vector<double>> solve(const LinearRates& rates, const std::vector<std::size_t>& support,
                                         double damping) {
  const auto size = std::ssize(support);
  Eigen::MatrixXd effect(size, size);
  Eigen::VectorXd intrinsic(size);
  for (Eigen::Index i = 0; i < size; ++i) {
    const std::size_t row = support[static_cast<std::size_t>(i)];
    intrinsic(i) = rates.intrinsic[row];
    for (Eigen::Index j = 0; j < size; ++j) effect(i, j) = rates.effect[row][support[static_cast<std::size_t>(j)]];
  }
  std::vector<double> abundances(rates.intrinsic.size());
  if (size == 0) return abundances;
  effect.diagonal() -= damping * effect.cwiseAbs().colwise().maxCoeff().transpose();
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(effect);
  if (!factors.isInvertible()) return std::nullopt;
  const Eigen::VectorXd solution = factors.solve(-intrinsic);
  for (Eigen::Index i = 0; i < size; ++i) abundances[support[static_cast<std::size_t>(i)]] = solution(i);
  return abundances;
}

}  // namespace

double rate_at(const LinearRates& rates, std::size_t species, const std::vector<double>& abundances) {
  return std::inner_product(abundances.begin(), abundances.end(), rates.effect[species].begin(),
                            rates.intrinsic[species]);
}

// Murty's method: move the first species that is on the wrong side, until none is. A little damping carries it past
// sets with no equilibrium, such as two predators on one prey.
std::optional<std::vector<double>> equilibrium(const LinearRates& rates, const std::vector<std::size_t>& members,
                                               const std::vector<std::size_t>& others) {
  constexpr int most_moves = 10'000;
  constexpr double damping = 1e-9;
  std::vector<std::size_t> support = members;
  support.insert(support.end(), others.begin(), others.end());
  for (int move = 0; move < most_moves; ++move) {
    const auto exact = solve(rates, support, 0);
    const auto abundances = exact ? exact : solve(rates, support, damping);
    if (!abundances) return std::nullopt;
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
    if (misplaced == others.end()) return exact && std::ranges::all_of(members, is_positive) ? exact : std::nullopt;
    if (std::erase(support, *misplaced) == 0) support.push_back(*misplaced);
  }
  return std::nullopt;
}

}  // namespace foodweb
