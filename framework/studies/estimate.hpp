#pragma once

#include "framework/results/result.hpp"

namespace foodweb {

/// The mean and spread of one term over replicates, in constant memory.
class Estimate {
 public:
  /// `error` is the standard error within that replicate, or NaN.
  void add(double value, double error);
  [[nodiscard]] std::int64_t count() const { return finite_ + infinite_; }

  /// Fills in the mean, sd, se and replicates.
  void fill(Row& row) const;
  /// From a 95% interval, which is never narrower than `resolution`.
  [[nodiscard]] Verdict verdict(double resolution) const;
  [[nodiscard]] bool is_clearly_above(double level) const { return verdict(level).kind == Verdict::Kind::can_invade; }

 private:
  std::int64_t finite_ = 0;
  std::int64_t infinite_ = 0;
  double mean_ = 0;
  double squares_ = 0;
  double sum_of_infinite_ = 0;
  double error_ = 0;  // of the latest replicate
};

}  // namespace foodweb
