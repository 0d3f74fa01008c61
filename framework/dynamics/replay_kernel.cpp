#include "framework/dynamics/replay_kernel.hpp"

#include <algorithm>

#include "framework/algebra/rewrite.hpp"
#include "framework/algebra/switches.hpp"

namespace foodweb {
namespace {

Holds extinction_flags(KernelBuilder& builder, const Numerics& settings) {
  return {.extinct = builder.slots.add(settings.extinction > 0 ? builder.web.species.size() : 0)};
}

std::optional<std::size_t> invader_at_density(const ReplayKernel::Shape& shape) {
  return shape.is_at_density ? std::optional(shape.members.front()) : std::nullopt;
}

}  // namespace

ReplayKernel::ReplayKernel(const Web& web, const Shape& shape, const Numerics& settings)
    : Kernel(web, shape.open, settings),
      recorded(builder, shape.absent, extinction_flags(builder, settings), invader_at_density(shape),
               shape.is_in_parts),
      extinction_(builder, settings.extinction) {
  step_number = recorded.slots.step;
  if (shape.has_partner)
    partner.emplace(builder, shape.absent, extinction_flags(builder, settings), invader_at_density(shape),
                    shape.is_in_parts);
  for (const QuantityId id : shape.quantities)
    choices[id] = {builder.slots.add(), builder.slots.add(), builder.slots.add()};
  for (const std::size_t member : shape.members) {
    if (shape.absent.contains(member)) rare_member_ = member;
  }
  for (const std::size_t member : shape.members) {
    add_probe(member, shape.is_at_density ? GrowthProbe::Lags::own_at_density : GrowthProbe::Lags::own);
  }
  advance();
  program.then(Program::Action::none);
  recorded_reads = reads(recorded.slots);
  if (partner) partner_reads = reads(partner->slots);

  if (!shape.has_partner) {
    Routine rules;
    for (GrowthProbe& probe : probes) {
      rule_slots.emplace_back();
      for (const Expr rule : probe.rules()) rules.set(rule_slots.back().emplace_back(builder.slots.add()), rule);
    }
    evaluate_rules = compile_lanes({rules}).front();
  }
  compile();
}

std::vector<std::size_t> ReplayKernel::reads(const StateSlots& slots) const {
  std::vector<Expr> read{step_number};
  for (const Program::Phase& phase : program.phases())
    std::ranges::copy(phase.routine.expressions(), std::back_inserter(read));
  for (const Ode::Variable& variable : equations.ode.variables) read.insert(read.end(), {variable.slot, variable.rate});
  std::vector<std::size_t> needed = symbols_in(read);
  std::erase_if(
      needed, [&](std::size_t slot) { return slot < slots.first_slot || slot >= slots.first_slot + slots.slot_count; });
  return needed;
}

Expr ReplayKernel::recorded_value(Community& community, QuantityId id) {
  const Web& web = builder.web;
  if (!rare_member_ || web.quantities[id].kind != Quantity::Kind::let) return community.lowering().value(id);
  // A ratio of sums over the guild depends on the invader's stages only where all the residents are at zero.
  for (const RareLimit::Ties ties : {RareLimit::Ties::decided_by_shares, RareLimit::Ties::not_a_number}) {
    GrowthProbe& probe = rare_probes_
                             .try_emplace({&community, ties}, builder, *rare_member_, community.lowering().inputs(),
                                          Lowering::Override(), GrowthProbe::Lags::of_surroundings, ties)
                             .first->second;
    const Expr value = probe.value(id);
    if (!probe.is_own_state_in(value)) return value;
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

void ReplayKernel::add_probe(std::size_t member, GrowthProbe::Lags keeping) {
  const Web& web = builder.web;
  StateSlots surroundings = recorded.lowering().inputs();
  for (std::size_t state = 0; state < web.states.size(); ++state) {
    surroundings.states[state] = chosen(web.states[state].quantity, web.states[state].quantity);
  }
  const auto replayed = [this, &web, member](QuantityId id, Expr own) {
    const Quantity& quantity = web.quantities[id];
    if (quantity.kind != Quantity::Kind::next) return choices.contains(id) ? chosen(id, id) : own;
    const State& state = web.states[quantity.index];
    return state.species == member ? own : chosen(state.quantity, id);
  };
  probes.emplace_back(builder, member, surroundings, replayed, keeping);
}

void ReplayKernel::advance() {
  std::vector<Community*> communities{&recorded};
  if (partner) communities.push_back(&*partner);

  // A species that was lost is at zero in the recording, and so is lost again at once.
  for (const Community* one : communities) extinction_.watch(*one);
  equations.ode.stop = extinction_.stop();
  program.add(extinction_.forget());
  program.add(extinction_.stop().action);

  Update pulses(builder);
  for (Community* one : communities) one->pulse(pulses);
  for (GrowthProbe& probe : probes) probe.pulse(pulses, recorded.lowering());
  program.add(std::move(pulses));
  if (!builder.web.pulses.empty()) program.add(extinction_.stop().action);

  Update step(builder);
  if (builder.web.discrete) {
    for (GrowthProbe& probe : probes) probe.step(step, recorded.lowering());
  } else {
    Routine before;
    std::vector<Expr> clocks;
    for (Community* one : communities) {
      one->flow(equations, before);
      clocks.push_back(one->slots.step);
    }
    for (GrowthProbe& probe : probes) probe.flow(equations, before);
    std::vector<Expr> rates;
    for (const Ode::Variable& variable : equations.ode.variables) rates.push_back(variable.rate);
    varies_within_step = !partner && changes_within_steps(rates, builder.elapsed, step_number, builder.web.step);
    const std::vector<std::size_t> states = symbols_in(recorded.slots.states);
    Fold<bool> reads_state = symbol_finder([&](std::size_t slot) { return std::ranges::binary_search(states, slot); });
    for (const auto& [id, choice] : choices) {
      if (reads_state(recorded_value(recorded, id))) moving.push_back(id);
    }
    integrate(before, clocks);
    for (GrowthProbe& probe : probes) probe.settle(step);
    step.then(builder.elapsed, builder.zero());
  }
  program.add(std::move(step));
}

}  // namespace foodweb
