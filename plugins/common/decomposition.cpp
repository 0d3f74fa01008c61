#include "decomposition.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace foodweb::plugins {
namespace {

Names members(const Names& names, std::size_t subset) {
  Names chosen;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if ((subset >> k & 1U) != 0) chosen.push_back(names[k]);
  }
  return chosen;
}

std::string term_name(const Factorial& design, std::size_t subset) {
  std::string name;
  for (const std::string& symbol : members(design.symbols, subset))
    name += (name.empty() ? "" : design.separator) + symbol;
  return "delta_" + (name.empty() ? "0" : name);
}

}  // namespace

void report_factorial(Batch& batch, const Factorial& design) {
  const auto invasion = batch.invade(design.channels);
  std::vector<std::size_t> subsets(std::size_t{1} << design.channels.size());
  std::iota(subsets.begin(), subsets.end(), 0);
  std::vector<Values> comparisons(subsets.size());
  for (const std::size_t subset : subsets) comparisons[subset] = invasion->compare(members(design.channels, subset));

  // Differencing one channel at a time leaves exact zeros wherever a channel makes no difference.
  std::vector<Values> deltas = comparisons;
  for (std::size_t channel = 1; channel < subsets.size(); channel *= 2) {
    for (const std::size_t subset : subsets) {
      if ((subset & channel) != 0) deltas[subset] -= deltas[subset ^ channel];
    }
  }

  std::ranges::stable_sort(subsets, {}, [](std::size_t subset) { return std::popcount(subset); });
  for (const std::size_t subset : subsets) {
    const std::string name = term_name(design, subset);
    if (std::popcount(subset) != 2 || !design.splits_pairs || !invasion->replays()) {
      batch.report(batch.invader(), name, deltas[subset]);
      continue;
    }
    const Names pair = members(design.channels, subset);
    const Values covariance = comparisons[subset] - invasion->compare_independent(pair[0], pair[1]);
    batch.report(batch.invader(), name + "_independent", deltas[subset] - covariance);
    batch.report(batch.invader(), name + "_covariance", covariance);
  }
}

}  // namespace foodweb::plugins
