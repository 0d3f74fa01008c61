#include "framework/dynamics/extinction.hpp"

namespace foodweb {

void stop_at_extinction(Kernel& kernel, const std::vector<const Community*>& communities, const Rescaling* rescaling) {
  const Community& community = *communities.front();
  const Holds& holds = community.holds;
  const double threshold = kernel.numerics.extinction;
  Ode::Stop& stop = kernel.equations.ode.stop;
  if (holds.extinct.empty()) return;
  const Expr one = kernel.builder.slots.constant(1);
  for (const std::size_t species : community.present) {
    if (species == community.invader) continue;
    const std::vector<std::size_t>& states = kernel.builder.web.species[species].states;
    const Expr was_lost = holds.extinct[species];
    Expr is_exempt = was_lost;
    for (const std::size_t state : states) {
      const auto hold = holds.quantities.find(kernel.builder.web.states[state].quantity);
      if (hold != holds.quantities.end()) is_exempt = is_exempt || hold->second.is_on;
    }
    const Expr abundance = community.abundance(species) * (rescaling != nullptr ? rescaling->scale(species) : one);
    const Expr distance = blend(is_exempt, one, minimum((abundance - threshold) / threshold, 1));
    stop.distance = stop.distance.empty() ? distance : minimum(stop.distance, distance);

    const Expr is_lost = blend(distance < 0, one, was_lost);
    stop.action.set(was_lost, is_lost);
    for (const Community* loser : communities) {
      for (const std::size_t state : states)
        stop.action.set(loser->slots.states[state], blend(is_lost, kernel.builder.zero(), loser->slots.states[state]));
    }
  }
}

}  // namespace foodweb
