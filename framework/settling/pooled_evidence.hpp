// The evidence of all replicates of one run, in constant memory.
#pragma once

#include "framework/settling/evidence.hpp"
#include "framework/settling/moments.hpp"

namespace foodweb {

struct PooledTrend {
  void add(const Trend& trend);
  /// The standard deviation of one replicate's quarter.
  [[nodiscard]] double fluctuation() const { return std::sqrt(variance.mean()); }
  /// The standard error of the mean of the quarters, with 3 degrees of freedom.
  [[nodiscard]] double error_of_quarters() const;
  /// How many times the drift, or else the last change, is what fluctuations give in one replicate.
  [[nodiscard]] double steadiness() const;
  /// Whether the replicates agree on a drift too well for chance. Too few cannot.
  [[nodiscard]] bool is_shared() const;
  /// Whether replicates whose means are so far apart keep their distance for most of the run.
  [[nodiscard]] bool keeps_apart(const Moments& means) const;

  std::array<Moments, 3> changes;
  Moments drift, variance;
};

struct PooledEvidence {
  struct Abundance {
    std::string name;
    PooledTrend trend;
    Moments level, below_peak, spread, spread_rise;
  };
  struct Rate {
    Moments rate, excess, error, correlation;  // the excess is over the smooth rate
    PooledTrend trend;
    double resolution = 0;
    double lowest = infinity;
    double highest = -infinity;
  };

  void add(const Evidence& evidence, const std::vector<std::string>& names);

  std::int64_t replicates = 0;
  /// The first replicate's, for what all share and for the other starts.
  Evidence first;
  std::vector<Abundance> abundances;
  std::optional<Rate> invader;
};

}  // namespace foodweb
