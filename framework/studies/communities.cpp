#include "framework/studies/communities.hpp"

#include <algorithm>

#include "foodweb/error.hpp"
#include "framework/linear/linear_rates.hpp"

namespace foodweb {
namespace {

constexpr std::size_t most_at_equilibrium = 12;
constexpr std::size_t most_simulated = 8;
constexpr double exact_resolution = 1e-10;

}  // namespace

std::size_t most_assembled(const CompiledWeb& compiled) {
  return std::holds_alternative<LinearRates>(linear_rates(compiled, resolve_constants(compiled.web)))
             ? most_at_equilibrium
             : most_simulated;
}

std::vector<FoundCommunity> communities_at_equilibrium(const CompiledWeb& compiled, const LinearRates& rates,
                                                       const std::vector<std::size_t>& candidates) {
  std::map<std::size_t, std::size_t> positions;  // in `rates`, by species
  std::vector<std::size_t> background;
  for (std::size_t species = 0; species < compiled.web.species.size(); ++species) {
    if (compiled.removed.contains(species)) continue;
    if (std::ranges::count(candidates, species) == 0) background.push_back(positions.size());
    positions.emplace(species, positions.size());
  }
  std::vector<FoundCommunity> communities;
  for (std::uint32_t members = 0; members < 1U << candidates.size(); ++members) {
    std::vector<std::size_t> present;
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      if (has_member(members, k)) present.push_back(positions.at(candidates[k]));
    }
    const auto [abundances, is_ambiguous] = equilibrium(rates, present, background);
    if (is_ambiguous || (!abundances && members == 0)) {
      throw Error("the species that --among leaves out have no single equilibrium. Add those that compete to --among.");
    }
    if (!abundances) continue;
    FoundCommunity& community = communities.emplace_back(FoundCommunity{members});
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      const double rate = has_member(members, k) ? 0 : rate_at(rates, positions.at(candidates[k]), *abundances);
      community.rates.push_back(assess({}, {.resolution = exact_resolution}, RateInterval{rate, missing}).verdict);
    }
  }
  return communities;
}

}  // namespace foodweb
