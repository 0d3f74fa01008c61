#include "feedback.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace foodweb::plugins {
namespace {

Eigen::MatrixXd effects(const LinearRates& rates, const Positions& on, const Positions& of) {
  return Eigen::MatrixXd::NullaryExpr(std::ssize(on), std::ssize(of), [&](Eigen::Index i, Eigen::Index j) {
    return rates.effect[on[static_cast<std::size_t>(i)]][of[static_cast<std::size_t>(j)]];
  });
}

template <class Function>
Eigen::VectorXd for_each(const Positions& species, Function value) {
  Eigen::VectorXd values(std::ssize(species));
  std::ranges::transform(species, values.data(), value);
  return values;
}

}  // namespace

bool is_predator(const LinearRates& rates, const Positions& guild, std::size_t species) {
  return std::ranges::any_of(guild, [&](std::size_t member) {
    return rates.effect[member][species] < 0 && rates.effect[species][member] >= 0;
  });
}

std::optional<Feedback> feedback(const LinearRates& rates, const Positions& guild, const Positions& others) {
  Eigen::MatrixXd inverse(0, 0);
  if (!others.empty()) {
    // In units that make each species' effects of size 1, so that the user's own units do not matter.
    const Eigen::MatrixXd among = effects(rates, others, others);
    const Eigen::MatrixXd units =
        among.cwiseAbs().colwise().maxCoeff().unaryExpr([](double x) { return x > 0 ? 1 / x : 1; }).asDiagonal();
    const Eigen::FullPivLU<Eigen::MatrixXd> factors(among * units);
    if (!factors.isInvertible()) return std::nullopt;
    inverse = units * Eigen::MatrixXd(factors.inverse());
  }
  const Eigen::MatrixXd on_guild = effects(rates, guild, others);
  const Eigen::MatrixXd of_guild = effects(rates, others, guild);
  const auto loops = [&](auto is_included) -> Eigen::MatrixXd {
    const Eigen::MatrixXd only = for_each(others, is_included).asDiagonal();
    const Eigen::MatrixXd back = on_guild * only;
    const Eigen::MatrixXd out = only * of_guild;
    return back * Eigen::MatrixXd(inverse * out);
  };
  const auto is_resource = [&](std::size_t species) {
    return std::ranges::any_of(guild, [&](std::size_t member) { return rates.effect[member][species] > 0; });
  };
  const auto intrinsic = [&](std::size_t species) { return rates.intrinsic[species]; };
  return Feedback{for_each(guild, intrinsic) - on_guild * Eigen::VectorXd(inverse * for_each(others, intrinsic)),
                  loops([](std::size_t) { return true; }) - effects(rates, guild, guild), loops(is_resource),
                  loops([&](std::size_t species) { return is_predator(rates, guild, species); })};
}

double overlap(const Eigen::MatrixXd& slopes, Eigen::Index j, Eigen::Index k) {
  return std::sqrt(slopes(j, k) * slopes(k, j) / (slopes(j, j) * slopes(k, k)));
}

}  // namespace foodweb::plugins
