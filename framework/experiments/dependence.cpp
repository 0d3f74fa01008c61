#include "framework/experiments/dependence.hpp"

#include "framework/algebra/rewrite.hpp"

namespace foodweb {

Dependence dependence(const Web& web, std::size_t species, const std::set<QuantityId>& barriers) {
  std::vector<std::pair<Expr, bool>> pending;
  for (const std::size_t state : web.species[species].states) pending.emplace_back(web.states[state].change, false);
  for (const Pulse& pulse : web.pulses) {
    for (const Pulse::Assignment& assignment : pulse.assignments) {
      if (web.states[assignment.state].species == species) pending.emplace_back(assignment.value, false);
    }
  }
  Dependence found;
  while (!pending.empty()) {
    const auto [expression, is_lagged] = pending.back();
    pending.pop_back();
    for (QuantityId id : symbols_in({expression})) {
      if (web.quantities[id].kind == Quantity::Kind::next) id = web.states[web.quantities[id].index].quantity;
      const Quantity& quantity = web.quantities[id];
      const bool is_new = found.all.insert(id).second;
      const bool is_newly_lagged = is_lagged && found.lagged.insert(id).second;
      if (!(is_new || is_newly_lagged) || barriers.contains(id) || quantity.definition.empty()) continue;
      pending.emplace_back(quantity.definition, is_lagged || quantity.kind == Quantity::Kind::lag);
    }
  }
  return found;
}

}  // namespace foodweb
