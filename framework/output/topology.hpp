// Trophic levels, from a web's links.
#pragma once

#include <vector>

#include "framework/results/result.hpp"

namespace foodweb::output {

/// One more than the mean level of a species' prey, to the nearest half; 1 for a species that eats no other.
/// In a loop that nothing feeds, one member counts as basal.
std::vector<double> trophic_levels(const WebOutline& web);

/// Whether every species that the community lacks has an invasion rate of zero or less.
bool resists_invasion(const InvasionGraph::Community& community);

}  // namespace foodweb::output
