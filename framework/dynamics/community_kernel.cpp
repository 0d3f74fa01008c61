#include "framework/dynamics/community_kernel.hpp"

#include <algorithm>

#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

Holds make_holds(KernelBuilder& builder, const std::set<QuantityId>& holdable, bool with_extinction) {
  Holds holds{.species_move = builder.slots.add()};
  for (const QuantityId id : holdable) holds.quantities[id] = {builder.slots.add(), builder.slots.add()};
  if (with_extinction) holds.extinct = builder.slots.add(builder.web.species.size());
  return holds;
}

}  // namespace

CommunityKernel::CommunityKernel(const Web& web, const Shape& shape, const Numerics& settings)
    : Kernel(web, shape.open, settings),
      holds(make_holds(builder, shape.holdable, settings.extinction > 0)),
      community(builder, shape.absent, holds),
      environment(builder, community.lowering(), program),
      census(builder, community, shape.is_tapered),
      extinction_(builder, settings.extinction) {
  step_number = community.slots.step;
  if (shape.invader) add_invader(shape);
  add_averages(shape);
  extinction_.watch(community, &census, copy ? &*copy : nullptr);
  equations.ode.stop = extinction_.stop();

  program.add(community.reset_held());
  program.add(extinction_.stop().action);
  program.add(census.count());
  if (copy) program.add(fill_copy(web.species[*shape.invader]));
  watch(shape.watched);
  program.then(Program::Action::observe);

  advance();
  if (copy) measure_copy(web.species[*shape.invader]);
  Routine tick;
  tick.set(step_number, step_number + 1);
  program.add(tick);
  program.add(census.watch_range());
  program.then(Program::Action::rescale_if_signalled);
  compile();
}

const LogGrowth* CommunityKernel::invader_growth() const {
  return rare_invader ? &rare_invader->growth() : copy_growth_ ? &*copy_growth_ : nullptr;
}

void CommunityKernel::add_invader(const Shape& shape) {
  const Web& web = builder.web;
  const std::size_t invader = *shape.invader;
  if (numerics.invader_density > 0) {
    std::set<std::size_t> absent = shape.absent;
    absent.erase(invader);
    copy.emplace(builder, absent, holds, invader);
    copy_growth_.emplace(builder, web.species[invader], "the invader " + web.species[invader].name);
    for (const QuantityId id : lags_of(builder, copy->lowering().inputs(), web.species[invader])) {
      for (const Expr slot : copy->slots.lags.at(id)) carried_lags_[slot.index()] = builder.slots.add();
    }
    return;
  }
  const auto as_in_community = [this, &web, invader](QuantityId id, Expr own) {
    const Quantity& quantity = web.quantities[id];
    if (quantity.kind != Quantity::Kind::next) return community.held(id, own);
    return web.states[quantity.index].species == invader ? own : community.lowering().value(id);
  };
  rare_invader.emplace(builder, invader, community.lowering().inputs(), as_in_community,
                       GrowthProbe::Lags::of_surroundings);
}

// A quantity of the invader's own is averaged as the invader feels it, and not as the nothing that it is without it.
void CommunityKernel::add_averages(const Shape& shape) {
  std::map<QuantityId, Expr> values;
  for (const QuantityId id : shape.averaged) {
    Expr& value = values[id] = community.lowering().value(id);
    if (builder.web.quantities[id].kind != Quantity::Kind::let) continue;
    if (rare_invader) value = rare_invader->value(id);
    if (copy && Lowering(builder, community.lowering().inputs()).value(id).constant())
      value = copy->lowering().value(id);
  }
  std::vector<Expr> moving = community.slots.states;
  moving.push_back(builder.elapsed);
  if (copy) moving.insert(moving.end(), copy->slots.states.begin(), copy->slots.states.end());
  if (rare_invader) moving.insert(moving.end(), invader_growth()->shares().begin(), invader_growth()->shares().end());
  const std::vector<std::size_t> slots = builder.web.discrete ? std::vector<std::size_t>{} : symbols_in(moving);
  averages.emplace(builder, step_number, values, shape.covariances,
                   [&](std::size_t slot) { return std::ranges::binary_search(slots, slot); });
}

Routine CommunityKernel::fill_copy(const Species& invader) {
  Graph& graph = builder.slots.graph();
  Routine everything;
  for (std::size_t k = 0; k < copy->slots.slot_count; ++k) {
    everything.set(graph.symbol(copy->slots.first_slot + k), graph.symbol(community.slots.first_slot + k));
  }
  Routine invasion;
  for (std::size_t k = 0; k < invader.states.size(); ++k) {
    invasion.set(copy->slots.states[invader.states[k]], numerics.invader_density * copy_growth_->shares()[k]);
  }
  for (const auto& [slot, carried] : carried_lags_) invasion.set(graph.symbol(slot), carried);
  return fuse({everything, invasion});
}

void CommunityKernel::measure_copy(const Species& invader) {
  std::vector<Expr> amounts;
  for (const std::size_t state : invader.states)
    amounts.push_back(copy->slots.states[state] / numerics.invader_density);
  Update growth(builder);
  const Expr factor = copy_growth_->jump(growth, amounts, builder.slots.constant(1), builder.slots.constant(1));
  for (const auto& [slot, carried] : carried_lags_) {
    const Expr value = builder.slots.graph().symbol(slot);
    growth.then(carried, blend(factor > 0, value / factor, value));
  }
  program.add(std::move(growth));
}

void CommunityKernel::watch(const std::vector<QuantityId>& quantities) {
  const Web& web = builder.web;
  StateSlots truly = community.lowering().inputs();
  for (const std::size_t species : community.present()) {
    for (const std::size_t state : web.species[species].states) {
      truly.states[state] = truly.states[state] * census.scale(species);
    }
  }
  Lowering lowering(builder, truly, [this](QuantityId id, Expr own) { return community.held(id, own); });
  Update update(builder);
  for (const QuantityId id : quantities) {
    watched.push_back(
        update.check({Check::Kind::number, web.quantities[id].name, web.quantities[id].span, lowering.value(id)}));
  }
  program.add(std::move(update));
}

void CommunityKernel::advance() {
  std::vector<Community*> communities{&community};
  if (copy) communities.push_back(&*copy);

  Update pulses(builder);
  for (Community* one : communities) one->pulse(pulses);
  if (rare_invader) rare_invader->pulse(pulses, community.lowering());
  program.add(std::move(pulses));
  program.add(census.discount_introductions());
  if (!builder.web.pulses.empty()) program.add(extinction_.stop().action);
  program.add(census.note_refills());
  program.add(averages->start_step());

  Update step(builder);
  if (builder.web.discrete) {
    for (Community* one : communities) one->step(step);
    if (rare_invader) rare_invader->step(step, community.lowering());
  } else {
    Routine before;
    for (Community* one : communities) one->flow(equations, before);
    if (rare_invader) rare_invader->flow(equations, before);
    averages->flow(equations);
    integrate(before, {step_number});
    for (Community* one : communities) one->settle(step, numerics.tolerance);
    if (rare_invader) rare_invader->settle(step);
    averages->settle(step);
    step.then(builder.elapsed, builder.zero());
  }
  program.add(std::move(step));
}

}  // namespace foodweb
