// The mean and spread of one term over replicates, in constant memory.
#pragma once

#include "framework/settling/assessment.hpp"

namespace foodweb {

class Estimate {
 public:
  /// `error` is the standard error within that replicate, or NaN.
  void add(double value, double error);
  [[nodiscard]] std::int64_t count() const { return finite_.count() + infinite_; }

  /// Fills in the mean, sd, se and replicates.
  void fill(Row& row) const;
  /// `batches` is how many means the error within a replicate rests on.
  [[nodiscard]] RateInterval interval(double batches) const;

 private:
  Moments finite_;
  std::int64_t infinite_ = 0;
  double sum_of_infinite_ = 0;
  double error_ = 0;  // of the latest replicate
};

}  // namespace foodweb
