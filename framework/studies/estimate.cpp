#include "framework/studies/estimate.hpp"

namespace foodweb {

void Estimate::add(double value, double error) {
  error_ = error < 1e-12 * std::abs(value) ? 0 : error;  // At an equilibrium, batch means differ only by rounding.
  if (!std::isinf(value)) return finite_.add(value);
  ++infinite_;
  sum_of_infinite_ += value;
}

void Estimate::fill(Row& row) const {
  row.replicates = count();
  row.mean = infinite_ > 0 ? sum_of_infinite_ : finite_.count() > 0 ? finite_.mean() : missing;
  row.sd = finite_.count() > 1 && infinite_ == 0 ? finite_.sd() : missing;
  row.se = count() == 1 ? error_ : row.sd / std::sqrt(static_cast<double>(finite_.count()));
}

RateInterval Estimate::interval(double batches) const {
  Row row;
  fill(row);
  // Replicates of a web without noise are copies of one run, and say nothing of its error.
  const bool is_one_run = finite_.sd() == 0;
  const double se = is_one_run ? error_ : row.se;
  const double samples = is_one_run ? batches : static_cast<double>(finite_.count());
  return {row.mean, se, se > 0 ? t_multiplier(samples - 1) * se : 0};
}

}  // namespace foodweb
