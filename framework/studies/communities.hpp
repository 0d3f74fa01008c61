// The sets of species that persist together.
#pragma once

#include "framework/experiments/compiled_web.hpp"
#include "framework/settling/assessment.hpp"
#include "framework/tasks/task_runner.hpp"

namespace foodweb {

/// A set of the candidate species whose members persist together.
struct FoundCommunity {
  std::uint32_t members = 0;  // bit k stands for candidate k
  /// For each candidate, its invasion rate into the community; exactly 0, and too close to call, for a member.
  std::vector<Verdict> rates;
};

/// How many species `assemble` takes of this web.
std::size_t most_assembled(const CompiledWeb& compiled);

inline bool has_member(std::uint32_t members, std::size_t candidate) { return (members >> candidate & 1U) != 0; }

/// Every subset with a positive equilibrium. The species that are no candidates are there if they can persist.
std::vector<FoundCommunity> communities_at_equilibrium(const CompiledWeb& compiled, const LinearRates& rates,
                                                       const std::vector<std::size_t>& candidates);

struct SimulatedCommunities {
  std::vector<FoundCommunity> found;
  /// Whether each subset's run settled, so that it is known to be a community or not.
  bool are_settled = true;
};

/// Every subset whose members persist in a simulation. The messages, lengths and solvers go into `result`.
SimulatedCommunities simulated_communities(const CompiledWeb& compiled, const std::vector<std::size_t>& candidates,
                                           TaskRunner& runner, Result& result);

}  // namespace foodweb
