#include "framework/settling/pooled_evidence.hpp"

#include <algorithm>
#include <numbers>

#include "framework/settling/blocks.hpp"

namespace foodweb {

void PooledTrend::add(const Trend& trend) {
  for (std::size_t k = 0; k < changes.size(); ++k) changes[k].add(trend.changes[k]);
  drift.add(trend.drift());
  variance.add(trend.variance);
}

double PooledTrend::error_of_quarters() const {
  const double third = changes[0].mean() + changes[1].mean();
  return error_of_mean({0, changes[0].mean(), third, third + changes[2].mean()});
}

double PooledTrend::steadiness() const {
  const double change = std::max(std::abs(drift.mean()), std::abs(changes[2].mean()) / std::numbers::sqrt2);
  return change == 0 ? 0 : change / fluctuation();
}

bool PooledTrend::is_shared() const { return drift.count() >= 8 && std::abs(drift.mean()) > 5 * drift.se(); }

// A random walk gives a ratio of about 18, and blocks that are independent give 1.
bool PooledTrend::keeps_apart(const Moments& means) const { return means.sd() > 5 * fluctuation() / 2; }

void PooledEvidence::add(const Evidence& evidence, const std::vector<std::string>& names) {
  if (replicates++ == 0) first = evidence;
  for (std::size_t k = 0; k < evidence.abundances.size(); ++k) {
    if (k == abundances.size()) abundances.push_back({names.at(k)});
    const AbundanceEvidence& one = evidence.abundances[k];
    abundances[k].trend.add(one.trend);
    abundances[k].level.add(one.level);
    abundances[k].below_peak.add(one.below_peak);
    abundances[k].spread.add(one.spread);
    abundances[k].spread_rise.add(one.spread_rise);
  }
  if (!evidence.invader) return;
  if (!invader) invader.emplace();
  const RateEvidence& one = *evidence.invader;
  invader->rate.add(one.rate);
  invader->lowest = std::min(invader->lowest, one.rate);
  invader->highest = std::max(invader->highest, one.rate);
  invader->excess.add(one.rate - one.smooth_rate);
  invader->error.add(one.error);
  invader->correlation.add(one.correlation);
  invader->trend.add(one.trend);
  invader->resolution = std::max(invader->resolution, one.resolution);
}

}  // namespace foodweb
