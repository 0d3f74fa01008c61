#include "framework/dynamics/passenger.hpp"

#include <algorithm>

#include "framework/dynamics/introductions.hpp"

namespace foodweb {

Passenger::Passenger(Context& context, std::size_t species, const Snapshot& surroundings, World::Override override,
                     Lags keeping, RareLimit::Ties ties)
    : context_(context),
      species_(context.web.species[species]),
      abundance_(surroundings.total(species_)),
      gauge_(context, species_, (abundance_.is(0) ? "the invader " : "") + species_.name),
      introductions_(introductions(context, species_)) {
  Snapshot inputs = surroundings;
  const bool is_rare = abundance_.is(0);
  if (is_rare || keeping == Lags::own_at_density) left_out_ = introductions_;
  std::map<std::size_t, Expr> shares;
  // A symbol that only stands for ε × share until the limit is taken.
  const auto vanishing = [&](Expr share) {
    const Expr symbol = context.slots.add();
    shares[symbol.index()] = share;
    return symbol;
  };
  for (std::size_t k = 0; k < species_.states.size(); ++k) {
    const Expr share = gauge_.shares()[k];
    inputs.states[species_.states[k]] = is_rare ? vanishing(share) : abundance_ * share;
  }
  for (auto& [id, registers] : inputs.lags) {
    if (is_rare && registers[0].is(0)) {
      const std::vector<Expr>& relative = relative_lags[id] = context.slots.add(registers.size());
      for (std::size_t k = 0; k < registers.size(); ++k) registers[k] = vanishing(relative[k]);
    } else if (keeping != Lags::of_surroundings) {
      registers = lags[id] = context.slots.add(registers.size());
    }
  }
  if (keeping == Lags::own_at_density) rescaled_lags_ = lags_of(context, surroundings, species_);
  if (is_rare) limit_.emplace(std::move(shares), ties);
  world_.emplace(context, std::move(inputs), std::move(override));
}

bool Passenger::is_own_state_in(Expr expression) const {
  const auto has = [](const std::vector<Expr>& slots, std::size_t slot) {
    return std::ranges::any_of(slots, [&](Expr one) { return one.op() == Op::symbol && one.index() == slot; });
  };
  return symbol_finder([&](std::size_t slot) {
    return has(gauge_.shares(), slot) ||
           std::ranges::any_of(relative_lags, [&](const auto& lag) { return has(lag.second, slot); });
  })(expression);
}

Expr Passenger::per_capita(Expr amount) {
  if (!limit_) return amount / abundance_;
  if (const auto slope = limit_->slope(amount)) return *slope;
  throw NoRareLimit{context_.web.states[species_.states[0]].species, limit_->remains(amount)};
}

std::vector<Expr> Passenger::per_capita(std::vector<Expr> amounts) {
  for (Expr& amount : amounts) amount = per_capita(amount);
  return amounts;
}

std::vector<Expr> Passenger::changes(World& world) const {
  std::vector<Expr> amounts;
  for (const std::size_t state : species_.states) amounts.push_back(world.lower(context_.web.states[state].change));
  return amounts;
}

Expr Passenger::counts(const std::vector<Expr>& recorded_result) {
  return limit_ ? context_.slots.constant(1) : (abundance_ > 0) && (sum(context_.slots.graph(), recorded_result) > 0);
}

std::vector<Expr> Passenger::rules() {
  std::vector<Expr> all = per_capita(changes(*world_));
  for (const Pulse& pulse : context_.web.pulses) {
    if (introductions_.contains(&pulse)) continue;
    for (const Pulse::Assignment& assignment : pulse.assignments) {
      if (&context_.web.species[context_.web.states[assignment.state].species] != &species_) continue;
      all.push_back(per_capita(world_->lower(assignment.value)));
    }
  }
  return all;
}

void Passenger::rescale_lags(Update& update, Expr factor, bool shift) {
  for (const auto& [id, registers] : relative_lags) {
    const std::vector<Expr> shifted = shift ? world_->shifted_lag(id) : std::vector<Expr>{};
    for (std::size_t k = 0; k < registers.size(); ++k) {
      const Expr value = shift ? update.prepare(limit_->slope(shifted[k]).value_or(context_.zero())) : registers[k];
      update.then(registers[k], blend(factor > 0, value / factor, value));
    }
  }
}

void Passenger::pulse(Update& update, World& recorded) {
  const std::vector<Expr> after = world_->after_pulses(species_, left_out_);
  if (after.empty()) return;
  const Expr is_growth = left_out_.empty() ? !world_->is_any_due(introductions_) : context_.slots.constant(1);
  const Expr factor =
      gauge_.jump(update, per_capita(after), counts(recorded.after_pulses(species_, left_out_)), is_growth);
  rescale_lags(update, factor, false);
}

void Passenger::step(Update& update, World& recorded) {
  const Expr factor =
      gauge_.jump(update, per_capita(changes(*world_)), counts(changes(recorded)), context_.slots.constant(1));
  rescale_lags(update, factor, true);
  for (const auto& [id, registers] : lags) {
    const std::vector<Expr> shifted = world_->shifted_lag(id);
    for (std::size_t k = 0; k < registers.size(); ++k) {
      const Expr value = update.prepare(limit_ ? limit_->value(shifted[k]) : shifted[k]);
      update.then(registers[k], rescaled_lags_.contains(id) ? blend(factor > 0, value / factor, value) : value);
    }
  }
}

void Passenger::flow(Equations& equations, Routine& before) {
  Expr is_there = context_.slots.constant(1);
  if (!limit_) {
    const Expr at_start = context_.slots.add();
    before.set(at_start, abundance_ > 0);
    is_there = at_start && (abundance_ > 0);
  }
  gauge_.flow(equations, per_capita(changes(*world_)), is_there);
}

}  // namespace foodweb
