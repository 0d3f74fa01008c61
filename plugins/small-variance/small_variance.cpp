#include <Eigen/Eigenvalues>
#include <cmath>
#include <foodweb/plugin.hpp>

using namespace foodweb;

namespace {

/// Second differences are taken this many standard deviations from the means.
constexpr double reach = 0.05;

class Expansion {
 public:
  Expansion(Batch& batch, Invasion& invasion) : batch_(batch), invasion_(invasion), at_means_(compare({})) {}

  [[nodiscard]] const Values& at_means() const { return at_means_; }

  /// Half the sum of each second derivative times its covariance. Along the covariance's principal axes that takes two
  /// evaluations for each quantity, where the whole Hessian would take four for each pair.
  Values second_order(const Names& quantities) {
    Values total(batch_.size(), 0);
    for (const NamedValues& axis : principal_axes(quantities)) {
      for (const double side : {-reach, reach}) {
        NamedValues shifted;
        for (const auto& [name, length] : axis) shifted[name] = invasion_.free_run().mean(name) + side * length;
        total += (compare(shifted) - at_means_) / (2 * reach * reach);
      }
    }
    return total;
  }

 private:
  Values compare(const NamedValues& quantities) {
    const NamedValues rates = invasion_.rates_at(quantities);
    Values comparison = rates.at(batch_.invader());
    for (const auto& [resident, weight] : invasion_.weights()) comparison -= weight * rates.at(resident);
    return comparison;
  }

  /// Vectors whose outer products add up to the covariance matrix.
  [[nodiscard]] std::vector<NamedValues> principal_axes(const Names& names) const {
    const auto size = static_cast<Eigen::Index>(names.size());
    const auto name = [&](Eigen::Index k) { return names[static_cast<std::size_t>(k)]; };
    std::vector<Eigen::MatrixXd> covariances(batch_.size(), Eigen::MatrixXd(size, size));
    NamedValues zeros;
    for (Eigen::Index i = 0; i < size; ++i) {
      zeros[name(i)] = Values(batch_.size(), 0);
      for (Eigen::Index j = 0; j < size; ++j) {
        const Values covariance = invasion_.free_run().covariance(name(i), name(j));
        for (std::size_t r = 0; r < batch_.size(); ++r) covariances[r](i, j) = covariance[r];
      }
    }
    std::vector<NamedValues> axes(names.size(), zeros);
    for (std::size_t r = 0; r < batch_.size() && size > 0; ++r) {
      // As correlations, so that a quantity in small units is not lost beside one in large units.
      const Eigen::VectorXd sd = covariances[r].diagonal().cwiseMax(0).cwiseSqrt();
      const Eigen::VectorXd inverse = sd.unaryExpr([](double x) { return x > 0 ? 1 / x : 0; });
      const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(inverse.asDiagonal() * covariances[r] *
                                                                  inverse.asDiagonal());
      for (Eigen::Index k = 0; k < size; ++k) {
        const double length = std::sqrt(std::max(0.0, solver.eigenvalues()(k)));
        for (Eigen::Index i = 0; i < size; ++i)
          axes[static_cast<std::size_t>(k)][name(i)][r] = sd(i) * length * solver.eigenvectors()(i, k);
      }
    }
    return axes;
  }

  Batch& batch_;
  Invasion& invasion_;
  Values at_means_;
};

void run(Batch& batch) {
  const Names channels{batch.option("environment"), batch.option("competition")};
  const std::string invader = batch.invader();
  const auto invasion = batch.invade(channels);
  const Names environment = invasion->quantities(channels[0]);
  const Names competition = invasion->quantities(channels[1]);
  Names both = environment;
  both.insert(both.end(), competition.begin(), competition.end());

  Expansion expansion(batch, *invasion);
  const Values of_environment = expansion.second_order(environment);
  const Values of_competition = expansion.second_order(competition);
  Values storage = expansion.second_order(both) - of_environment - of_competition;
  Values covariation(batch.size(), 0);
  for (const std::string& e : environment) {
    for (const std::string& c : competition)
      covariation += invasion->free_run().covariance(e, c).map([](double x) { return std::abs(x); });
  }
  // With no covariance at all, the difference above is only rounding.
  storage *= covariation.map([](double x) { return x > 0 ? 1 : 0; });
  const Values fitness = expansion.at_means() + of_environment;
  batch.report(invader, "fitness", fitness);
  batch.report(invader, "nonlinearity", of_competition);
  batch.report(invader, "storage", storage);
  batch.report(invader, "remainder", invasion->compare(channels) - fitness - of_competition - storage);

  const auto own_covariance = [&](const std::string& member) {
    const Names e = invasion->acting_on(member, channels[0]);
    const Names c = invasion->acting_on(member, channels[1]);
    return e.size() == 1 && c.size() == 1 ? invasion->free_run().covariance(e[0], c[0])
                                          : Values(batch.size(), std::nan(""));
  };
  batch.report(invader, "cov_EC_invader", own_covariance(invader));
  Values of_residents(batch.size(), 0);
  for (const auto& resident : invasion->weights()) of_residents += own_covariance(resident.first);
  batch.report(invader, "cov_EC_resident", of_residents / static_cast<double>(invasion->weights().size()));
}

}  // namespace

FOODWEB_PLUGIN(registry) {
  registry.schemes.push_back(
      {.name = "small-variance",
       .help = "Chesson's second-order approximation of the storage effect and relative nonlinearity",
       .citation = "Chesson, P. (1994). Multispecies competition in variable environments. Theoretical Population "
                   "Biology 45, 227-276.",
       .options = {{"environment", "environment", "the channel that is E"},
                   {"competition", "competition", "the channel that is C"},
                   weights_option()},
       .terms = {{"fitness", "at the means, plus the variance of E", true},
                 {"nonlinearity", "the variance of C", true},
                 {"storage", "the covariance of E and C", true},
                 {"remainder", "what the approximation leaves out", true},
                 {"cov_EC_invader", "cov(E, C) for the invader"},
                 {"cov_EC_resident", "cov(E, C) for the residents, averaged"}},
       .run = run});
}
