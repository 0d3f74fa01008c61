#include "framework/settling/drivers.hpp"

#include "dsl/expression/fold.hpp"
#include "framework/dynamics/pulses.hpp"

namespace foodweb {

Drivers find_drivers(const Web& web, const std::set<std::size_t>& absent, std::optional<std::size_t> invader,
                     const std::set<QuantityId>& barriers) {
  Drivers drivers{.invader = invader};
  std::vector<std::pair<Expr, bool>> pending;  // each with whether it is read through a lag
  const auto add_rule = [&](Expr rule) { pending.emplace_back(drivers.rules.emplace_back(rule), false); };
  const auto include = [&](std::size_t species) {
    if ((absent.contains(species) && species != invader) || !drivers.species.insert(species).second) return;
    for (const std::size_t state : web.species[species].states) add_rule(web.states[state].change);
    for (const PulseAssignment& one : assignments_to(web, web.species[species])) add_rule(one.value);
  };
  for (std::size_t species = 0; species < web.species.size(); ++species) {
    if (!invader || species == invader) include(species);
  }
  const auto visit = [&](QuantityId id, bool is_lagged) {
    if (web.quantities[id].kind == Quantity::Kind::next) id = web.states[web.quantities[id].index].quantity;
    const Quantity& quantity = web.quantities[id];
    drivers.quantities.insert(id);
    if (is_lagged) drivers.lagged.insert(id);
    if (quantity.kind == Quantity::Kind::state) include(web.states[quantity.index].species);
    if (!barriers.contains(id) && !quantity.definition.empty())
      pending.emplace_back(quantity.definition, is_lagged || quantity.kind == Quantity::Kind::lag);
    return false;
  };
  Fold<bool> follow([&](Expr node, const std::array<bool, 3>&) {
    if (node.op() == Op::less || node.op() == Op::less_equal || node.op() == Op::logical_and)
      drivers.conditions.push_back(node);
    return node.op() == Op::symbol && visit(node.index(), false);
  });
  Fold<bool> follow_lagged = symbol_finder([&](QuantityId id) { return visit(id, true); });
  while (!pending.empty()) {
    const auto [expression, is_lagged] = pending.back();
    pending.pop_back();
    (is_lagged ? follow_lagged : follow)(expression);
  }
  return drivers;
}

Drivers find_direct_drivers(const Web& web, std::size_t species, const std::set<QuantityId>& barriers) {
  std::set<std::size_t> all;
  for (const State& state : web.states) all.insert(state.species);
  return find_drivers(web, all, species, barriers);
}

}  // namespace foodweb
