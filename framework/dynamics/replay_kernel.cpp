#include "framework/dynamics/replay_kernel.hpp"

#include <algorithm>

#include "framework/algebra/rewrite.hpp"
#include "framework/algebra/switches.hpp"

namespace foodweb {
namespace {

Holds extinction_flags(Context& context, const Numerics& settings) {
  return {.extinct = context.slots.add(settings.extinction > 0 ? context.web.species.size() : 0)};
}

std::optional<std::size_t> invader_at_density(const ReplayKernel::Shape& shape) {
  return shape.is_at_density ? std::optional(shape.members.front()) : std::nullopt;
}

}  // namespace

ReplayKernel::ReplayKernel(const Web& web, const Shape& shape, const Numerics& settings)
    : Kernel(web, shape.open, settings),
      recorded(context, shape.absent, extinction_flags(context, settings), invader_at_density(shape),
               shape.is_in_parts),
      extinction_(context, settings.extinction) {
  step_number = recorded.snapshot.step;
  if (shape.has_partner)
    partner.emplace(context, shape.absent, extinction_flags(context, settings), invader_at_density(shape),
                    shape.is_in_parts);
  for (const QuantityId id : shape.quantities)
    choices[id] = {context.slots.add(), context.slots.add(), context.slots.add()};
  for (const std::size_t member : shape.members) {
    if (shape.absent.contains(member)) rare_member_ = member;
  }
  for (const std::size_t member : shape.members) {
    add_passenger(member, shape.is_at_density ? Passenger::Lags::own_at_density : Passenger::Lags::own);
  }
  advance();
  program.then(Program::Action::none);
  recorded_reads = reads(recorded.snapshot);
  if (partner) partner_reads = reads(partner->snapshot);

  if (!shape.has_partner) {
    Routine rules;
    for (Passenger& passenger : passengers) {
      rule_slots.emplace_back();
      for (const Expr rule : passenger.rules()) rules.set(rule_slots.back().emplace_back(context.slots.add()), rule);
    }
    evaluate_rules = compile_lanes({rules}).front();
  }
  compile();
}

std::vector<std::size_t> ReplayKernel::reads(const Snapshot& snapshot) const {
  std::vector<Expr> read{step_number};
  for (const Program::Phase& phase : program.phases())
    std::ranges::copy(phase.routine.expressions(), std::back_inserter(read));
  for (const Ode::Variable& variable : equations.ode.variables) read.insert(read.end(), {variable.slot, variable.rate});
  std::vector<std::size_t> slots = symbols_in(read);
  std::erase_if(slots, [&](std::size_t slot) {
    return slot < snapshot.first_slot || slot >= snapshot.first_slot + snapshot.slot_count;
  });
  return slots;
}

Expr ReplayKernel::recorded_value(Community& community, QuantityId id) {
  const Web& web = context.web;
  if (!rare_member_ || web.quantities[id].kind != Quantity::Kind::let) return community.world().value(id);
  // A ratio of sums over the guild depends on the invader's stages only where all the residents are at zero.
  for (const RareLimit::Ties ties : {RareLimit::Ties::decided_by_shares, RareLimit::Ties::not_a_number}) {
    Passenger& onlooker = onlookers_
                              .try_emplace({&community, ties}, context, *rare_member_, community.world().inputs(),
                                           World::Override(), Passenger::Lags::of_surroundings, ties)
                              .first->second;
    const Expr value = onlooker.value(id);
    if (!onlooker.is_own_state_in(value)) return value;
  }
  throw InputError(describe_at(web.source, web.quantities[id].span, "error",
                               web.quantities[id].name + " depends on the stages or the past of the invader " +
                                   web.species[*rare_member_].name + ", which a recording does not hold",
                               "Use --option method=resimulate, or take it out of its channel."));
}

Expr ReplayKernel::chosen(QuantityId chooser, QuantityId id) {
  Expr value = recorded_value(recorded, id);
  const auto choice = choices.find(chooser);
  if (choice == choices.end()) return value;
  if (partner) value = blend(choice->second.is_from_partner, recorded_value(*partner, id), value);
  return blend(choice->second.is_fixed, choice->second.value, value);
}

void ReplayKernel::add_passenger(std::size_t member, Passenger::Lags keeping) {
  const Web& web = context.web;
  Snapshot surroundings = recorded.world().inputs();
  for (std::size_t state = 0; state < web.states.size(); ++state) {
    surroundings.states[state] = chosen(web.states[state].quantity, web.states[state].quantity);
  }
  const auto replayed = [this, &web, member](QuantityId id, Expr own) {
    const Quantity& quantity = web.quantities[id];
    if (quantity.kind != Quantity::Kind::next) return choices.contains(id) ? chosen(id, id) : own;
    const State& state = web.states[quantity.index];
    return state.species == member ? own : chosen(state.quantity, id);
  };
  passengers.emplace_back(context, member, surroundings, replayed, keeping);
}

void ReplayKernel::advance() {
  std::vector<Community*> communities{&recorded};
  if (partner) communities.push_back(&*partner);

  // A species that was lost is at zero in the recording, and so is lost again at once.
  for (const Community* one : communities) extinction_.watch(*one);
  equations.ode.stop = extinction_.stop();
  program.add(extinction_.forget());
  program.add(extinction_.stop().action);

  Update pulses(context);
  for (Community* one : communities) one->pulse(pulses);
  for (Passenger& passenger : passengers) passenger.pulse(pulses, recorded.world());
  program.add(std::move(pulses));
  if (!context.web.pulses.empty()) program.add(extinction_.stop().action);

  Update step(context);
  if (context.web.discrete) {
    for (Passenger& passenger : passengers) passenger.step(step, recorded.world());
  } else {
    Routine before;
    std::vector<Expr> clocks;
    for (Community* one : communities) {
      one->flow(equations, before);
      clocks.push_back(one->snapshot.step);
    }
    for (Passenger& passenger : passengers) passenger.flow(equations, before);
    std::vector<Expr> rates;
    for (const Ode::Variable& variable : equations.ode.variables) rates.push_back(variable.rate);
    varies_within_step = !partner && changes_within_steps(rates, context.elapsed, step_number, context.web.step);
    const std::vector<std::size_t> states = symbols_in(recorded.snapshot.states);
    Fold<bool> reads_state = symbol_finder([&](std::size_t slot) { return std::ranges::binary_search(states, slot); });
    for (const auto& [id, choice] : choices) {
      if (reads_state(recorded_value(recorded, id))) moving.push_back(id);
    }
    integrate(before, clocks);
    for (Passenger& passenger : passengers) passenger.settle(step);
    step.then(context.elapsed, context.zero());
  }
  program.add(std::move(step));
}

}  // namespace foodweb
