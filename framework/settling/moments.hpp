// A mean and a variance in constant memory, by Welford's update.
#pragma once

#include <cmath>
#include <cstdint>

namespace foodweb {

class Moments {
 public:
  void add(double value) {
    const double deviation = value - mean_;
    mean_ += deviation / static_cast<double>(++count_);
    squares_ += deviation * (value - mean_);
  }

  [[nodiscard]] std::int64_t count() const { return count_; }
  [[nodiscard]] double mean() const { return mean_; }
  /// 0 for fewer than two values.
  [[nodiscard]] double sd() const { return count_ > 1 ? std::sqrt(squares_ / static_cast<double>(count_ - 1)) : 0; }
  [[nodiscard]] double se() const { return count_ > 1 ? sd() / std::sqrt(static_cast<double>(count_)) : 0; }

 private:
  std::int64_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

/// How many standard errors a 95% interval reaches to each side.
double t_multiplier(double degrees_of_freedom);

}  // namespace foodweb
