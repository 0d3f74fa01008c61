#include "framework/settling/drivers.hpp"

#include "dsl/expression/fold.hpp"

namespace foodweb {

Drivers find_drivers(const Web& web, const std::set<std::size_t>& absent, std::optional<std::size_t> invader) {
  std::vector<std::vector<Expr>> rules_of(web.species.size());
  for (const State& state : web.states) rules_of[state.species].push_back(state.change);
  for (const Pulse& pulse : web.pulses) {
    for (const Pulse::Assignment& assignment : pulse.assignments)
      rules_of[web.states[assignment.state].species].push_back(assignment.value);
  }

  Drivers drivers{.invader = invader};
  std::vector<Expr> pending;
  const auto include = [&](std::size_t species) {
    if ((absent.contains(species) && species != invader) || !drivers.species.insert(species).second) return;
    pending.insert(pending.end(), rules_of[species].begin(), rules_of[species].end());
    drivers.rules.insert(drivers.rules.end(), rules_of[species].begin(), rules_of[species].end());
  };
  for (std::size_t species = 0; species < web.species.size(); ++species) {
    if (!invader || species == invader) include(species);
  }
  Fold<bool> follow = symbol_finder([&](QuantityId id) {
    const Quantity& quantity = web.quantities[id];
    drivers.quantities.insert(id);
    if (quantity.kind == Quantity::Kind::state || quantity.kind == Quantity::Kind::next) {
      include(web.states[quantity.index].species);
    } else if (quantity.kind != Quantity::Kind::parameter && !quantity.definition.empty()) {
      pending.push_back(quantity.definition);
    }
    return false;
  });
  while (!pending.empty()) {
    const Expr expression = pending.back();
    pending.pop_back();
    follow(expression);
  }
  return drivers;
}

}  // namespace foodweb
