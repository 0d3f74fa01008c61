#include "framework/dynamics/extinction.hpp"

namespace foodweb {

void Extinction::watch(const Community& community, const Census* census, const Community* copy) {
  const Holds& holds = community.holds();
  if (holds.extinct.empty()) return;
  const Expr one = builder_.slots.constant(1);
  for (const std::size_t species : community.present()) {
    if (species == community.invader()) continue;
    const std::vector<std::size_t>& states = builder_.web.species[species].states;
    const Expr was_lost = holds.extinct[species];
    Expr is_exempt = was_lost;
    for (const std::size_t state : states) {
      const auto hold = holds.quantities.find(builder_.web.states[state].quantity);
      if (hold != holds.quantities.end()) is_exempt = is_exempt || hold->second.is_on;
    }
    const Expr abundance = community.abundance(species) * (census != nullptr ? census->scale(species) : one);
    const Expr distance = blend(is_exempt, one, minimum((abundance - threshold_) / threshold_, 1));
    stop_.distance = stop_.distance.empty() ? distance : minimum(stop_.distance, distance);

    const Expr is_lost = blend(distance < 0, one, was_lost);
    stop_.action.set(was_lost, is_lost);
    forget_.set(was_lost, 0);
    for (const Community* loser : {&community, copy}) {
      for (std::size_t k = 0; loser != nullptr && k < states.size(); ++k) {
        const Expr slot = loser->slots.states[states[k]];
        stop_.action.set(slot, blend(is_lost, builder_.zero(), slot));
      }
    }
  }
}

}  // namespace foodweb
