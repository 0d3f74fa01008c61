#include "framework/dynamics/introductions.hpp"

#include <algorithm>

#include "framework/algebra/rare_limit.hpp"
#include "framework/dynamics/lowering.hpp"

namespace foodweb {

std::set<const Pulse*> introductions(const KernelBuilder& builder, const Species& species) {
  std::map<const Pulse*, std::vector<Expr>> one_off;
  for (const Pulse& pulse : builder.web.pulses) {
    for (const Pulse::Assignment& assignment : pulse.assignments) {
      if (pulse.period == 0 && std::ranges::count(species.states, assignment.state) != 0)
        one_off[&pulse].push_back(assignment.value);
    }
  }
  if (one_off.empty()) return {};

  KernelBuilder scratch(builder.web, {builder.open_parameters.begin(), builder.open_parameters.end()});
  Lowering lowering(scratch, StateSlots(scratch));
  std::map<std::size_t, Expr> shares;
  for (const std::size_t state : species.states) shares[lowering.inputs().states[state].index()] = scratch.slots.add();
  RareLimit limit(shares);
  std::set<const Pulse*> found;
  for (const auto& [pulse, values] : one_off) {
    const bool adds = std::ranges::any_of(values, [&](Expr value) { return limit.remains(lowering.lower(value)); });
    const auto emptied = std::ranges::count_if(values, [&](Expr value) { return lowering.lower(value).is(0); });
    if (adds || emptied == std::ssize(species.states)) found.insert(pulse);
  }
  return found;
}

std::set<const Pulse*> repeating_pulses(const Web& web, std::size_t species) {
  const auto is_own = [&](const Pulse::Assignment& one) { return web.states[one.state].species == species; };
  std::set<const Pulse*> pulses;
  for (const Pulse& pulse : web.pulses) {
    if (pulse.period > 0 && std::ranges::any_of(pulse.assignments, is_own)) pulses.insert(&pulse);
  }
  return pulses;
}

}  // namespace foodweb
