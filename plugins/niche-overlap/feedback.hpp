// The guild's own Lotka-Volterra model, with some other species at their equilibrium for any guild abundances.
#pragma once

#include <Eigen/Core>
#include <foodweb/plugin.hpp>

namespace foodweb::plugins {

using Positions = std::vector<std::size_t>;

struct Feedback {
  Eigen::VectorXd alone;              // each member's rate with the guild absent
  Eigen::MatrixXd all;                // A: minus the slope of one member's rate in another's abundance
  Eigen::MatrixXd through_resources;  // the parts of A that leave and return through those species
  Eigen::MatrixXd through_predators;

  [[nodiscard]] double sensitivity(Eigen::Index j) const { return std::sqrt(all(j, j)); }
  [[nodiscard]] double fitness(Eigen::Index j) const { return alone(j) / sensitivity(j); }
};

/// Nothing if the others have no single equilibrium.
std::optional<Feedback> feedback(const LinearRates& rates, const Positions& guild, const Positions& others);

/// sqrt(A_jk A_kj / (A_jj A_kk)).
double overlap(const Eigen::MatrixXd& slopes, Eigen::Index j, Eigen::Index k);

bool is_predator(const LinearRates& rates, const Positions& guild, std::size_t species);

}  // namespace foodweb::plugins
