// A web or an invasion graph, as both DOT and SVG draw it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "framework/results/result.hpp"

namespace foodweb::output {

struct Network {
  struct Node {
    std::string name;  // unique
    std::string label;
    std::vector<std::string> remarks;
    double level = 0;  // higher levels are drawn above
    bool marked = false;
  };
  std::vector<Node> nodes;
  std::vector<std::pair<std::size_t, std::size_t>> arrows;  // no two alike
  std::string level_title;
  std::string marked_meaning;
};

/// One more than the mean level of a species' prey, to the nearest half; 1 for a species that eats no other.
/// In a loop that nothing feeds, one member counts as basal.
std::vector<double> trophic_levels(const WebOutline& web);

/// Whether every species that the community lacks has an invasion rate of zero or less.
bool resists_invasion(const InvasionGraph::Community& community);

Network web_network(const WebOutline& web);
Network invasion_network(const Result& result);

}  // namespace foodweb::output
