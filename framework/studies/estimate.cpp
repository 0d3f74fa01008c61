#include "framework/studies/estimate.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "framework/algebra/numbers.hpp"

namespace foodweb {

// Welford's update.
void Estimate::add(double value, double error) {
  error_ = error < 1e-12 * std::abs(value) ? 0 : error;  // At an equilibrium, batch means differ only by rounding.
  if (std::isinf(value)) {
    ++infinite_;
    sum_of_infinite_ += value;
    return;
  }
  const double deviation = value - mean_;
  mean_ += deviation / static_cast<double>(++finite_);
  squares_ += deviation * (value - mean_);
}

void Estimate::fill(Row& row) const {
  row.replicates = count();
  row.mean = infinite_ > 0 ? sum_of_infinite_ : finite_ > 0 ? mean_ : missing;
  row.sd = finite_ > 1 && infinite_ == 0 ? std::sqrt(squares_ / static_cast<double>(finite_ - 1)) : missing;
  row.se = count() == 1 ? error_ : row.sd / std::sqrt(static_cast<double>(finite_));
}

Verdict Estimate::verdict(double resolution) const {
  constexpr double batch_degrees_of_freedom = 19;
  Row row;
  fill(row);
  // Replicates of a web without noise are copies of one run, and say nothing of its error.
  const bool is_one_run = finite_ <= 1 || squares_ == 0;
  Verdict verdict{.rate = row.mean, .se = is_one_run ? error_ : row.se};
  const boost::math::students_t distribution(is_one_run ? batch_degrees_of_freedom : static_cast<double>(finite_ - 1));
  const double margin =
      std::isnan(verdict.se) ? resolution : std::max(resolution, quantile(distribution, 0.975) * verdict.se);
  if (verdict.rate > margin) verdict.kind = Verdict::Kind::can_invade;
  if (verdict.rate < -margin) verdict.kind = Verdict::Kind::cannot_invade;
  return verdict;
}

}  // namespace foodweb
