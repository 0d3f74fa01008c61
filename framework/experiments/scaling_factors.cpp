#include "framework/experiments/scaling_factors.hpp"

#include <fmt/format.h>

#include <Eigen/QR>
#include <algorithm>

#include "foodweb/error.hpp"
#include "framework/names/names.hpp"

namespace foodweb {
namespace {

constexpr double nudge = 1e-3;
/// The share of the variance of the invader's response that the residents' may leave unexplained.
constexpr double most_unexplained = 0.01;

/// `responses` has a column for each resident, and last the invader's. `spread` is the factors' covariance.
std::optional<Eigen::VectorXd> regress(const Eigen::MatrixXd& responses, const Eigen::MatrixXd& spread) {
  const Eigen::Index count = responses.cols() - 1;
  const Eigen::MatrixXd moments = responses.transpose() * spread * responses;
  // In standard units, the shortest solution shares the weight equally among residents that respond alike.
  const Eigen::VectorXd unit =
      moments.diagonal().head(count).unaryExpr([](double v) { return v > 0 ? 1 / std::sqrt(v) : 0; });
  Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> solver;
  solver.setThreshold(1e-6);
  solver.compute(unit.asDiagonal() * moments.topLeftCorner(count, count) * unit.asDiagonal());
  const Eigen::VectorXd shared = moments.col(count).head(count);
  Eigen::VectorXd weights = unit.cwiseProduct(solver.solve(unit.cwiseProduct(shared)));
  const double variance = moments(count, count);
  if (!(variance > 0 && variance - weights.dot(shared) <= most_unexplained * variance)) return std::nullopt;
  return weights;
}

}  // namespace

Replay::Rates scaling_factors(const CompiledWeb& compiled, Cases& cases, const InvasionPlan& plan,
                              const std::string& run_name, const std::vector<std::size_t>& residents) {
  const Web& web = compiled.web;
  const std::string& invader = web.species[plan.invader].name;
  const std::set<std::size_t> absent = compiled.absent_with(plan.invader);
  std::vector<QuantityId> factors;
  try {
    factors = find_channel(web, plan.competition, absent);
  } catch (const Error& error) {
    throw Error(std::string("weights=scaling needs the competitive factors, but ") + error.what());
  }
  std::set<QuantityId> quantities(factors.begin(), factors.end());
  if (std::ranges::count(web.channels, plan.environment, &Channel::name) != 0) {
    for (const QuantityId id : find_channel(web, plan.environment, absent)) quantities.insert(id);
  }
  Replay replay(compiled, cases, {.name = run_name, .invader = invader, .report_losses = false}, residents,
                {quantities.begin(), quantities.end()});

  std::vector<std::size_t> members = residents;
  members.push_back(plan.invader);
  const Names names = quantity_names(web, factors);
  const auto size = std::ssize(factors);
  std::vector<Eigen::MatrixXd> responses(cases.size(), Eigen::MatrixXd::Zero(size, std::ssize(members)));
  std::vector<Eigen::MatrixXd> spreads(cases.size(), Eigen::MatrixXd::Zero(size, size));
  for (std::size_t k = 0; k < factors.size(); ++k) {
    const auto row = static_cast<Eigen::Index>(k);
    const Values& mean = replay.means().at(factors[k]);
    const Values variance = replay.free_run().covariance(names[k], names[k]);
    const Values scale =
        cases.values([&](std::size_t lane) { return std::sqrt(mean[lane] * mean[lane] + std::abs(variance[lane])); });
    const auto rates_at = [&](double shift) {
      Replay::Fixed fixed = replay.means();
      fixed[factors[k]] += shift * scale;
      return replay.rates(fixed, {}, "the replay for the scaling factors");
    };
    const Replay::Rates above = rates_at(nudge);
    const Replay::Rates below = rates_at(-nudge);
    for (std::size_t other = 0; other < factors.size(); ++other) {
      const Values covariance = replay.free_run().covariance(names[k], names[other]);
      for (std::size_t lane = 0; lane < cases.size(); ++lane)
        spreads[lane](row, static_cast<Eigen::Index>(other)) = covariance[lane];
    }
    for (std::size_t lane = 0; lane < cases.size(); ++lane) {
      // A little spread in every direction settles the case in which nothing varies.
      spreads[lane](row, row) += 1e-10 * scale[lane] * scale[lane];
      for (std::size_t m = 0; m < members.size() && scale[lane] > 0; ++m) {
        responses[lane](row, static_cast<Eigen::Index>(m)) =
            (above.at(members[m])[lane] - below.at(members[m])[lane]) / (2 * nudge * scale[lane]);
      }
    }
  }

  Replay::Rates weights;
  for (const std::size_t resident : residents) weights[resident] = Values(cases.size(), 0);
  for (std::size_t lane = 0; lane < cases.size(); ++lane) {
    if (!cases.lanes[lane].failure.empty()) continue;
    if (const auto solution = regress(responses[lane], spreads[lane])) {
      for (std::size_t r = 0; r < residents.size(); ++r)
        weights[residents[r]][lane] = (*solution)(static_cast<Eigen::Index>(r));
    } else {
      cases.lanes[lane].failure = fmt::format(
          "error: there are no scaling factors for {}: no mix of the residents responds to the channel '{}' as it "
          "does. "
          "Use --option weights=equal.",
          invader, plan.competition);
    }
  }
  return weights;
}

}  // namespace foodweb
