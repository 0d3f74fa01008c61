#pragma once

#include "framework/studies/message_log.hpp"
#include "framework/studies/workshop.hpp"

namespace foodweb {

/// A set of the candidate species whose members persist together.
struct FoundCommunity {
  std::uint32_t members = 0;  // bit k stands for candidate k
  /// For each candidate, its invasion rate into the community; exactly 0, and too close to call, for a member.
  std::vector<Verdict> rates;
};

/// Every subset with a positive equilibrium. The species that are no candidates are there if they can persist.
std::vector<FoundCommunity> communities_at_equilibrium(const Simulator& simulator, const LinearRates& rates,
                                                       const std::vector<std::size_t>& candidates);

/// Every subset whose members persist in a simulation.
std::vector<FoundCommunity> simulated_communities(const Simulator& simulator,
                                                  const std::vector<std::size_t>& candidates, Workshop& workshop,
                                                  MessageLog& log);

}  // namespace foodweb
