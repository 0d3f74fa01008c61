#include "framework/dynamics/averages.hpp"

#include <algorithm>
#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

/// A step's mean that differs less than this from a constant is that constant, rounded by the solver.
constexpr double rounding = 1e-9;

}  // namespace

Averages::Averages(KernelBuilder& builder, Expr step, const std::map<QuantityId, Expr>& quantities, bool with_products,
                   const std::vector<Expr>& moving)
    : builder_(builder), step_(step) {
  const std::vector<std::size_t> slots = symbols_in(moving);
  Fold<bool> is_moving =
      symbol_finder([&](std::size_t slot) { return !builder.web.discrete && std::ranges::binary_search(slots, slot); });
  Fold<bool> reads_time =
      symbol_finder([&](std::size_t slot) { return builder.elapsed.same(builder.slots.graph().symbol(slot)); });
  const auto slot_if = [&](bool is_needed) { return is_needed ? builder.slots.add() : Expr(); };
  const auto add = [&](Expr value) {
    sums_.push_back({value, builder.slots.add(), slot_if(is_moving(value)), reads_time(value)});
    return sums_.size() - 1;
  };
  for (const auto& [id, value] : quantities) {
    positions_[id] = add(value);
    tracked_.push_back({id, builder.slots.add(), builder.slots.add(), slot_if(reads_time(value))});
  }
  for (const auto& [a, first] : quantities) {
    for (const auto& [b, second] : quantities) {
      if (with_products && a <= b) products_[{a, b}] = add(first * second);
    }
  }
}

Routine Averages::start_step() const {
  Routine routine;
  for (std::size_t k = 0; k < tracked_.size(); ++k) {
    const Expr first = blend(equals(step_, 0), sums_[k].value, tracked_[k].first);
    routine.set(tracked_[k].first, first);
    routine.set(tracked_[k].varied,
                blend(equals(sums_[k].value, first), tracked_[k].varied, builder_.slots.constant(1)));
  }
  for (const Sum& sum : sums_) {
    if (sum.integral.empty()) routine.set(sum.total, sum.total + sum.value);
  }
  return routine;
}

void Averages::flow(Equations& equations, Routine& /*before*/) {
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    const Sum& sum = sums_[k];
    if (sum.integral.empty()) continue;
    const Quantity& quantity = builder_.web.quantities[k < tracked_.size() ? tracked_[k].id : tracked_[0].id];
    // The species' own error control resolves whatever follows from them; a function of time needs its own.
    const Expr floor = sum.reads_time ? (apply(Op::abs, sum.value) + 1e-3) * builder_.web.step : Expr();
    equations.add({sum.integral, sum.value, floor, true}, {quantity.name, quantity.span});
    if (k >= tracked_.size() || tracked_[k].wandering.empty()) continue;
    // A season can begin every step at its own mean.
    equations.add({tracked_[k].wandering, apply(Op::abs, sum.value - tracked_[k].first), {}, true},
                  {quantity.name, quantity.span});
  }
}

void Averages::settle(Update& update) {
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    if (sums_[k].integral.empty()) continue;
    const Expr mean = sums_[k].integral / builder_.web.step;
    update.then(sums_[k].total, sums_[k].total + mean);
    if (k >= tracked_.size()) continue;
    const Tracked& one = tracked_[k];
    const Expr is_unchanged = one.wandering.empty()
                                  ? apply(Op::abs, mean - one.first) <= rounding * apply(Op::abs, one.first)
                                  : equals(one.wandering, 0);
    update.then(one.varied, blend(is_unchanged, one.varied, builder_.slots.constant(1)));
  }
}

std::vector<Expr> Averages::totals() const {
  std::vector<Expr> slots;
  for (const Sum& sum : sums_) slots.push_back(sum.total);
  return slots;
}

void Averages::restart(Frame& frame) const {
  for (const Sum& sum : sums_) frame[sum.total].fill(0);
}

bool Averages::varied(const Frame& frame, std::size_t lane, QuantityId id) const {
  return frame[tracked_[positions_.at(id)].varied][lane] != 0;
}

double Averages::mean(const Frame& frame, std::size_t lane, QuantityId id, double steps) const {
  const std::size_t k = positions_.at(id);
  return varied(frame, lane, id) ? frame[sums_[k].total][lane] / steps : frame[tracked_[k].first][lane];
}

double Averages::covariance(const Frame& frame, std::size_t lane, QuantityId a, QuantityId b, double steps) const {
  if (!varied(frame, lane, a) || !varied(frame, lane, b)) return 0;
  const double mean_product = frame[sums_[products_.at(std::minmax(a, b))].total][lane] / steps;
  return mean_product - mean(frame, lane, a, steps) * mean(frame, lane, b, steps);
}

}  // namespace foodweb
