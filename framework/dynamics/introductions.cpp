#include "framework/dynamics/introductions.hpp"

#include <algorithm>

#include "framework/algebra/rare_limit.hpp"
#include "framework/dynamics/world.hpp"

namespace foodweb {

std::set<const Pulse*> introductions(const Context& context, const Species& species) {
  std::map<const Pulse*, std::vector<Expr>> one_off;
  for (const Pulse& pulse : context.web.pulses) {
    for (const Pulse::Assignment& assignment : pulse.assignments) {
      if (pulse.period == 0 && std::ranges::count(species.states, assignment.state) != 0)
        one_off[&pulse].push_back(assignment.value);
    }
  }
  if (one_off.empty()) return {};

  Context scratch(context.web, {context.open_parameters.begin(), context.open_parameters.end()});
  World world(scratch, Snapshot(scratch));
  std::map<std::size_t, Expr> shares;
  for (const std::size_t state : species.states) shares[world.inputs().states[state].index()] = scratch.slots.add();
  RareLimit limit(shares);
  std::set<const Pulse*> found;
  for (const auto& [pulse, values] : one_off) {
    const bool adds = std::ranges::any_of(values, [&](Expr value) { return limit.remains(world.lower(value)); });
    const auto emptied = std::ranges::count_if(values, [&](Expr value) { return world.lower(value).is(0); });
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
