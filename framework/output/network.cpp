#include "framework/output/network.hpp"

#include <set>

#include "framework/output/rows.hpp"
#include "framework/output/text/strings.hpp"
#include "framework/output/topology.hpp"

namespace foodweb::output {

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
