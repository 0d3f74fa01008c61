#include "framework/output/network.hpp"

#include <cmath>
#include <set>

#include "framework/output/rows.hpp"
#include "framework/output/text/strings.hpp"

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

Network web_network(const WebOutline& web) {
  Network network{{}, {}, "Trophic level", "guild member"};
  const std::vector<double> levels = trophic_levels(web);
  for (std::size_t i = 0; i < web.species.size(); ++i) {
    const WebOutline::Member& member = web.species[i];
    std::vector<std::string> remarks;
    if (!member.stages.empty()) remarks.push_back("stages: " + join(member.stages, ", "));
    for (const std::string& channel : member.channels) remarks.push_back("~ " + channel);
    network.nodes.push_back(
        {member.name, member.label.empty() ? member.name : member.label, remarks, levels[i], member.in_guild});
  }
  std::set<std::pair<std::size_t, std::size_t>> arrows;
  for (const auto& link : web.links) arrows.emplace(link.prey, link.consumer);
  network.arrows.assign(arrows.begin(), arrows.end());
  return network;
}

Network invasion_network(const Result& result) {
  const InvasionGraph& graph = *result.invasion_graph;
  Network network{{}, graph.edges, "Number of species", "no missing species can invade"};
  // Labels read better, unless they would turn each community into a paragraph.
  std::size_t length = 0;
  for (const std::string& name : graph.species) length += display_width(label_of(result, name));
  for (const InvasionGraph::Community& community : graph.communities) {
    std::vector<std::string> labels;
    labels.reserve(community.members.size());
    for (const std::string& name : community.members) labels.push_back(length <= 60 ? label_of(result, name) : name);
    network.nodes.push_back({community_name(community),
                             labels.empty() ? "none" : join(labels, ", "),
                             {},
                             static_cast<double>(labels.size()),
                             resists_invasion(community)});
  }
  return network;
}

}  // namespace foodweb::output
