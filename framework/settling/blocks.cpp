#include "framework/settling/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "framework/platform/cpu.hpp"

namespace foodweb {
namespace {

constexpr double most_blocks = 16;
/// A block with this many periods need not hold a whole number of them.
constexpr double many_periods = 8;

double whole_quarters(double count) { return 4 * std::floor(std::min(count, most_blocks) / 4); }

FOODWEB_FOR_EACH_VECTOR_WIDTH
void add_moments(double weight, const LaneValues* const* values, BlockMeans::Sums* __restrict sums, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) {
    const double* __restrict now = values[k]->data();
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const double deviation = now[lane] - sums[k].origin[lane];
      sums[k].first[lane] += weight * deviation;
      sums[k].second[lane] += weight * deviation * deviation;
    }
  }
}

double sum_of_lagged_products(const std::vector<double>& blocks, std::size_t lag) {
  const double mean = mean_of(blocks);
  double sum = 0;
  for (std::size_t k = lag; k < blocks.size(); ++k) sum += (blocks[k] - mean) * (blocks[k - lag] - mean);
  return sum;
}

}  // namespace

BlockLayout::BlockLayout(const RunLength& length, double period) : end(length.steps) {
  const auto measured = static_cast<double>(length.measured());
  double blocks = whole_quarters(measured);
  steps = blocks > 0 ? measured / blocks : 0;
  if (period > 0 && steps < many_periods * period && 4 * period <= static_cast<double>(end)) {
    const double periods = std::floor((measured + 0.5) / period);
    blocks = std::max(4.0, whole_quarters(periods));
    steps = period * std::max(1.0, std::floor(periods / blocks));
    is_flat = steps == period;
  }
  count = static_cast<std::size_t>(blocks);
}

BlockLayout BlockLayout::in_quarters() const {
  BlockLayout quarters = *this;
  if (count <= 4) return quarters;
  quarters.count = 4;
  quarters.steps = steps * static_cast<double>(count) / 4;
  quarters.is_flat = false;
  return quarters;
}

std::int64_t BlockLayout::start(std::size_t block) const {
  return end - std::llround((static_cast<double>(count) - static_cast<double>(block)) * steps);
}

BlockMeans::BlockMeans(const BlockLayout& blocks, std::size_t series)
    : layout(blocks), of_series(series), sums_(series), first_step_(layout.start(0)), next_start_(layout.start(1)) {}

bool BlockMeans::add(std::int64_t step, const std::vector<const LaneValues*>& values) {
  if (step < first_step_) return false;
  if (step == first_step_) open_block(values);
  const double weight = layout.is_flat ? 1 : 1 - cosine_;
  weight_ += weight;
  add_moments(weight, values.data(), sums_.data(), sums_.size());
  const double cosine = cosine_ * step_cosine_ - sine_ * step_sine_;
  sine_ = sine_ * step_cosine_ + cosine_ * step_sine_;
  cosine_ = cosine;
  if (step + 1 < next_start_) return false;
  close_block();
  return true;
}

void BlockMeans::open_block(const std::vector<const LaneValues*>& values) {
  // Sums of deviations keep their digits, so that even a very slow drift shows.
  for (std::size_t k = 0; k < sums_.size(); ++k) sums_[k] = {*values[k]};
  const double angle = 2 * std::numbers::pi / static_cast<double>(next_start_ - first_step_);
  weight_ = 0;
  cosine_ = std::cos(angle / 2);
  sine_ = std::sin(angle / 2);
  step_cosine_ = std::cos(angle);
  step_sine_ = std::sin(angle);
}

void BlockMeans::close_block() {
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    Block& block = of_series[k].emplace_back();
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const double deviation = sums_[k].first[lane] / weight_;
      block.mean[lane] = sums_[k].origin[lane] + deviation;
      block.variance[lane] = std::fmax(0, sums_[k].second[lane] / weight_ - deviation * deviation);
    }
  }
  first_step_ = next_start_;
  next_start_ = layout.start(++block_ + 1);
}

Trend trend_of(const std::vector<double>& blocks, const std::vector<double>& quarters) {
  const std::size_t quarter = blocks.size() / 4;
  Trend trend{{quarters.at(1) - quarters.at(0), quarters.at(2) - quarters.at(1), quarters.at(3) - quarters.at(2)}};
  for (std::size_t k = 2; k < blocks.size(); ++k) {
    const double bend = (blocks[k] - blocks[k - 1]) - (blocks[k - 1] - blocks[k - 2]);
    trend.variance += bend * bend / static_cast<double>(6 * (blocks.size() - 2) * quarter);
  }
  return trend;
}

double mean_of(const std::vector<double>& blocks) {
  return std::accumulate(blocks.begin(), blocks.end(), 0.0) / static_cast<double>(blocks.size());
}

double error_of_mean(const std::vector<double>& blocks) {
  return std::sqrt(sum_of_lagged_products(blocks, 0) / static_cast<double>(blocks.size() * (blocks.size() - 1)));
}

double serial_correlation(const std::vector<double>& blocks) {
  const double squares = sum_of_lagged_products(blocks, 0);
  return squares > 0 ? sum_of_lagged_products(blocks, 1) / squares : 0;
}

}  // namespace foodweb
