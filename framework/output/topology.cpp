#include "framework/output/topology.hpp"

#include <cmath>
#include <set>

#include "framework/output/rows.hpp"

namespace foodweb::output {
namespace {

using Neighbours = std::vector<std::set<std::size_t>>;

/// Marks all that feed on `source`, directly or not.
void spread(const Neighbours& consumers, std::size_t source, std::vector<bool>& fed) {
  fed[source] = true;
  for (std::vector<std::size_t> open = {source}; !open.empty();) {
    const std::size_t next = open.back();
    open.pop_back();
    for (const std::size_t consumer : consumers[next]) {
      if (!fed[consumer]) open.push_back(consumer);
      fed[consumer] = true;
    }
  }
}

}  // namespace

std::vector<double> trophic_levels(const WebOutline& web) {
  const std::size_t count = web.species.size();
  Neighbours prey(count);
  Neighbours consumers(count);
  for (const auto& link : web.links) {
    if (link.prey == link.consumer) continue;
    prey.at(link.consumer).insert(link.prey);
    consumers.at(link.prey).insert(link.consumer);
  }

  // A species not reached from any earlier one is a candidate source; no later candidate feeds on an earlier one.
  std::vector<std::size_t> candidates;
  std::vector<bool> fed(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (fed[i]) continue;
    candidates.insert(candidates.begin(), i);
    spread(consumers, i, fed);
  }
  fed.assign(count, false);
  for (const std::size_t candidate : candidates) {
    if (fed[candidate]) continue;
    prey[candidate].clear();
    spread(consumers, candidate, fed);
  }

  std::vector<double> levels(count, 1);
  double change = 1;
  for (int round = 0; round < 10000 && change > 1e-6; ++round) {
    change = 0;
    for (std::size_t i = 0; i < count; ++i) {
      double level = 1;
      for (const std::size_t food : prey[i]) level += levels[food] / static_cast<double>(prey[i].size());
      change = std::max(change, std::abs(level - levels[i]));
      levels[i] = level;
    }
  }
  for (double& level : levels) level = std::round(2 * level) / 2;
  return levels;
}

bool resists_invasion(const InvasionGraph::Community& community) {
  return std::ranges::all_of(
      community.rates, [&](const auto& rate) { return rate.second <= 0 || contains(community.members, rate.first); });
}

}  // namespace foodweb::output
