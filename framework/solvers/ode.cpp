#include "framework/solvers/ode.hpp"

#include <algorithm>
#include <map>
#include <numbers>
#include <set>

#include "framework/algebra/rewrite.hpp"
#include "framework/algebra/switches.hpp"
#include "framework/algebra/waves.hpp"

namespace foodweb {
namespace {

/// Some hundreds of rounding errors of the clock.
constexpr double clock_resolution = 1e-13;

constexpr double fewest_steps_when_forced = 32;
/// Under a slow wave, this share of its turn is short enough.
constexpr double longest_angle = 2 * std::numbers::pi / 256;

/// Moves the largest parts of the rates that hold no moving symbol into slots of their own.
void hoist(Slots& slots, SegmentedOde& ode, const std::function<bool(std::size_t)>& moves) {
  Fold<bool> is_moving = symbol_finder(moves);
  std::map<std::uint32_t, Expr> hoisted;
  const auto stored = [&](Expr part) {
    if (part.empty() || arity(part.op()) == 0 || is_moving(part)) return part;
    const auto [entry, is_new] = hoisted.try_emplace(part.id());
    if (is_new) {
      entry->second = slots.add();
      ode.setup.set(entry->second, part);
    }
    return entry->second;
  };
  Fold<Expr> rewritten([&](Expr node, const std::array<Expr, 3>& arguments) {
    if (node.op() == Op::symbol || !is_moving(node)) return node;
    return rebuild(slots.graph(), node, {stored(arguments[0]), stored(arguments[1]), stored(arguments[2])});
  });
  for (Ode::Variable& variable : ode.variables) {
    variable.rate = stored(rewritten(variable.rate));
    if (!variable.per_capita.empty()) variable.per_capita = stored(rewritten(variable.per_capita));
    for (Expr* floor : {&variable.floor, &variable.brief_floor}) {
      if (floor->empty() || floor->constant()) continue;
      // A floor is fixed at the start of the step, even if it reads the variables.
      const Expr slot = slots.add();
      ode.setup.set(slot, *floor);
      *floor = slot;
    }
  }
}

}  // namespace

SegmentedOde segment(Slots& slots, const Ode& ode) {
  SegmentedOde result{ode, {}, slots.add(), slots.add(), slots.constant(ode.duration)};
  std::set<std::size_t> variables;
  std::vector<Expr> rates;
  for (const Ode::Variable& variable : ode.variables) {
    variables.insert(variable.slot.index());
    rates.push_back(variable.rate);
    if (variable.is_integral) result.setup.set(variable.slot, 0);
  }
  for (const Routine::Assignment& assignment : ode.stop.action.assignments) variables.insert(assignment.slot.index());
  const bool is_forced = std::ranges::binary_search(symbols_in(rates), std::size_t{ode.elapsed.index()});
  const auto is_variable = [&](std::size_t symbol) { return variables.contains(symbol); };
  result.first_step = ode.duration / (is_forced ? fewest_steps_when_forced : 4);
  result.longest_step = slots.constant(is_forced ? result.first_step : ode.duration);
  if (const Expr speed = is_forced ? fastest_wave(rates, ode.elapsed, is_variable) : Expr(); !speed.empty()) {
    const Expr longest = minimum(maximum(longest_angle / speed, result.first_step), ode.duration);
    result.longest_step = longest.constant() ? longest : slots.add();
    if (!longest.constant()) result.setup.set(result.longest_step, longest);
  }
  const auto at_time = [&](Expr time) {
    return substitution(slots.graph(), [&slots, clock = ode.elapsed.index(), time](std::size_t symbol) {
      return symbol == clock ? time : slots.graph().symbol(symbol);
    });
  };

  if (const Expr wait = time_to_switch(rates, ode.elapsed, is_variable); !wait.empty()) {
    result.has_switches = true;
    const Expr margin = clock_resolution * ode.clock_size;
    const Expr just_after = ode.elapsed + margin;
    const Expr end = just_after + at_time(just_after)(wait);
    result.next_segment_end = blend(end + 2 * margin < ode.duration, end, result.next_segment_end);
    Fold<Expr> inside =
        at_time(minimum(maximum(ode.elapsed, result.segment_start + margin), result.segment_end - margin));
    for (Ode::Variable& variable : result.variables) {
      variable.rate = inside(variable.rate);
      if (!variable.per_capita.empty()) variable.per_capita = inside(variable.per_capita);
    }
  }
  hoist(slots, result, [&](std::size_t symbol) {
    return is_variable(symbol) || symbol == ode.elapsed.index() || symbol == result.segment_start.index() ||
           symbol == result.segment_end.index();
  });
  return result;
}

void SegmentedOde::for_each_expression(const std::function<void(Expr&)>& visit) {
  std::vector<Expr*> all{&stop.distance, &elapsed,          &alive,       &segment_start,
                         &segment_end,   &next_segment_end, &longest_step};
  for (Variable& one : variables)
    all.insert(all.end(), {&one.slot, &one.rate, &one.floor, &one.brief_floor, &one.per_capita});
  for (Routine::Assignment& one : stop.action.assignments) all.insert(all.end(), {&one.slot, &one.value});
  for (Expr* expression : all) {
    if (!expression->empty()) visit(*expression);
  }
}

double error_divisor(const Ode& ode) {
  const auto controlled = std::ranges::count_if(ode.variables, [](const auto& v) { return !v.floor.empty(); });
  return std::clamp(static_cast<double>(controlled), 1.0, 4.0);
}

}  // namespace foodweb
