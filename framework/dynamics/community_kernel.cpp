#include "framework/dynamics/community_kernel.hpp"

#include <algorithm>

#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

Holds make_holds(Context& context, const std::set<QuantityId>& holdable, bool with_extinction) {
  Holds holds{.species_move = context.slots.add()};
  for (const QuantityId id : holdable) holds.quantities[id] = {context.slots.add(), context.slots.add()};
  if (with_extinction) holds.extinct = context.slots.add(context.web.species.size());
  return holds;
}

}  // namespace

CommunityKernel::CommunityKernel(const Web& web, const Shape& shape, const Numerics& settings)
    : Kernel(web, shape.open, settings),
      holds(make_holds(context, shape.holdable, settings.extinction > 0)),
      community(context, shape.absent, holds),
      forcing(context, community.world(), program),
      census(context, community, shape.is_tapered),
      extinction_(context, settings.extinction) {
  step_number = community.snapshot.step;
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
  if (copy) gauge_copy(web.species[*shape.invader]);
  Routine tick;
  tick.set(step_number, step_number + 1);
  program.add(tick);
  program.add(census.watch_range());
  program.then(Program::Action::rescale_if_signalled);
  compile();
}

const Gauge* CommunityKernel::invader_gauge() const {
  return rare_invader ? &rare_invader->gauge() : copy_gauge_ ? &*copy_gauge_ : nullptr;
}

void CommunityKernel::add_invader(const Shape& shape) {
  const Web& web = context.web;
  const std::size_t invader = *shape.invader;
  if (numerics.invader_density > 0) {
    std::set<std::size_t> absent = shape.absent;
    absent.erase(invader);
    copy.emplace(context, absent, holds, invader);
    copy_gauge_.emplace(context, web.species[invader], "the invader " + web.species[invader].name);
    for (const QuantityId id : lags_of(context, copy->world().inputs(), web.species[invader])) {
      for (const Expr slot : copy->snapshot.lags.at(id)) carried_lags_[slot.index()] = context.slots.add();
    }
    return;
  }
  const auto as_in_community = [this, &web, invader](QuantityId id, Expr own) {
    const Quantity& quantity = web.quantities[id];
    if (quantity.kind != Quantity::Kind::next) return community.held(id, own);
    return web.states[quantity.index].species == invader ? own : community.world().value(id);
  };
  rare_invader.emplace(context, invader, community.world().inputs(), as_in_community, Passenger::Lags::of_surroundings);
}

// A quantity of the invader's own is averaged as the invader feels it, and not as the nothing that it is without it.
void CommunityKernel::add_averages(const Shape& shape) {
  std::map<QuantityId, Expr> values;
  for (const QuantityId id : shape.averaged) {
    Expr& value = values[id] = community.world().value(id);
    if (context.web.quantities[id].kind != Quantity::Kind::let) continue;
    if (rare_invader) value = rare_invader->value(id);
    if (copy && World(context, community.world().inputs()).value(id).constant()) value = copy->world().value(id);
  }
  std::vector<Expr> moving = community.snapshot.states;
  moving.push_back(context.elapsed);
  if (copy) moving.insert(moving.end(), copy->snapshot.states.begin(), copy->snapshot.states.end());
  if (rare_invader) moving.insert(moving.end(), invader_gauge()->shares().begin(), invader_gauge()->shares().end());
  const std::vector<std::size_t> slots = context.web.discrete ? std::vector<std::size_t>{} : symbols_in(moving);
  averages.emplace(context, step_number, values, shape.covariances,
                   [&](std::size_t slot) { return std::ranges::binary_search(slots, slot); });
}

Routine CommunityKernel::fill_copy(const Species& invader) {
  Graph& graph = context.slots.graph();
  Routine everything;
  for (std::size_t k = 0; k < copy->snapshot.slot_count; ++k) {
    everything.set(graph.symbol(copy->snapshot.first_slot + k), graph.symbol(community.snapshot.first_slot + k));
  }
  Routine invasion;
  for (std::size_t k = 0; k < invader.states.size(); ++k) {
    invasion.set(copy->snapshot.states[invader.states[k]], numerics.invader_density * copy_gauge_->shares()[k]);
  }
  for (const auto& [slot, carried] : carried_lags_) invasion.set(graph.symbol(slot), carried);
  return fuse({everything, invasion});
}

void CommunityKernel::gauge_copy(const Species& invader) {
  std::vector<Expr> amounts;
  for (const std::size_t state : invader.states)
    amounts.push_back(copy->snapshot.states[state] / numerics.invader_density);
  Update growth(context);
  const Expr factor = copy_gauge_->jump(growth, amounts, context.slots.constant(1), context.slots.constant(1));
  for (const auto& [slot, carried] : carried_lags_) {
    const Expr value = context.slots.graph().symbol(slot);
    growth.then(carried, blend(factor > 0, value / factor, value));
  }
  program.add(std::move(growth));
}

void CommunityKernel::watch(const std::vector<QuantityId>& quantities) {
  const Web& web = context.web;
  Snapshot truly = community.world().inputs();
  for (const std::size_t species : community.present()) {
    for (const std::size_t state : web.species[species].states) {
      truly.states[state] = truly.states[state] * census.scale(species);
    }
  }
  World world(context, truly, [this](QuantityId id, Expr own) { return community.held(id, own); });
  Update update(context);
  for (const QuantityId id : quantities) {
    watched.push_back(
        update.check({Check::Kind::number, web.quantities[id].name, web.quantities[id].span, world.value(id)}));
  }
  program.add(std::move(update));
}

void CommunityKernel::advance() {
  std::vector<Community*> communities{&community};
  if (copy) communities.push_back(&*copy);

  Update pulses(context);
  for (Community* one : communities) one->pulse(pulses);
  if (rare_invader) rare_invader->pulse(pulses, community.world());
  program.add(std::move(pulses));
  program.add(census.discount_introductions());
  if (!context.web.pulses.empty()) program.add(extinction_.stop().action);
  program.add(census.note_refills());
  program.add(averages->start_step());

  Update step(context);
  if (context.web.discrete) {
    for (Community* one : communities) one->step(step);
    if (rare_invader) rare_invader->step(step, community.world());
  } else {
    Routine before;
    for (Community* one : communities) one->flow(equations, before);
    if (rare_invader) rare_invader->flow(equations, before);
    averages->flow(equations);
    integrate(before, {step_number});
    for (Community* one : communities) one->settle(step, numerics.tolerance);
    if (rare_invader) rare_invader->settle(step);
    averages->settle(step);
    step.then(context.elapsed, context.zero());
  }
  program.add(std::move(step));
}

}  // namespace foodweb
