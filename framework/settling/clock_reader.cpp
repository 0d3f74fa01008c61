#include "framework/settling/clock_reader.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace foodweb {
namespace {

/// A curve is followed to 2 to this power steps. No run goes much further.
constexpr int last_doubling = 29;
/// A curve that is this near its limit has arrived. The run itself shows what the remainder does.
constexpr double near_limit = 1e-4;
constexpr int bisections = 30;

bool is_comparison(Op op) { return op == Op::less || op == Op::less_equal || op == Op::equal || op == Op::not_equal; }

}  // namespace

ClockReader::ClockReader(const Web& web, const Constants& constants)
    : web_(web), constants_(constants), dependence_([this](Expr node, const std::array<Dependence, 3>& arguments) {
        return node.op() == Op::symbol ? of_symbol(web_.quantities[node.index()]) : of_operation(node, arguments);
      }) {}

void ClockReader::read(Expr rule) {
  const Dependence found = dependence_(rule);
  if (found.slope != 0 || found.is_curved) last_change = infinity;
}

Fold<double>& ClockReader::values_at(double time) {
  std::unique_ptr<Fold<double>>& values = values_[time];
  if (values) return *values;
  values = std::make_unique<Fold<double>>(interpreter([this, time](QuantityId id) {
    const Quantity& quantity = web_.quantities[id];
    if (quantity.kind == Quantity::Kind::time) return time;
    if (quantity.kind == Quantity::Kind::parameter) return constants_.values[id];
    // A value at which no usual formula vanishes.
    return quantity.definition.empty() ? std::numbers::egamma : values_at(time)(quantity.definition);
  }));
  return *values;
}

ClockReader::Dependence ClockReader::of_symbol(const Quantity& quantity) {
  if (quantity.kind == Quantity::Kind::time) return {true, 1};
  if (quantity.kind == Quantity::Kind::parameter) return {};
  return quantity.definition.empty() ? Dependence{true} : dependence_(quantity.definition);
}

ClockReader::Dependence ClockReader::of_operation(Expr node, const std::array<Dependence, 3>& arguments) {
  const auto& [a, b, c] = arguments;
  if (a.is_curved || b.is_curved || c.is_curved) return of_curve(node);
  if (a.slope == 0 && b.slope == 0 && c.slope == 0) return {a.varies || b.varies || c.varies};
  const auto constant = [&](int k) { return values_at(0)(node.argument(k)); };
  const auto repeats_after = [&](double rise, double slope) {
    if (rise != 0 && std::isfinite(rise / a.slope)) periods.push_back(std::abs(rise / a.slope));
    return Dependence{true, slope};
  };
  switch (node.op()) {
    case Op::negate:
      return {true, -a.slope};
    case Op::add:
    case Op::subtract: {
      const double slope = node.op() == Op::add ? a.slope + b.slope : a.slope - b.slope;
      // So that t - 365 * floor(t / 365) is seen to be bounded.
      return {true, std::abs(slope) < 1e-12 * std::abs(a.slope) ? 0 : slope};
    }
    case Op::multiply:
      if (a.varies && b.varies) break;
      return {true, a.varies ? a.slope * constant(1) : b.slope * constant(0)};
    case Op::divide:
      if (b.varies) break;
      return {true, a.slope / constant(1)};
    case Op::floor:
    case Op::ceil:
      return repeats_after(1, a.slope);
    case Op::sin:
    case Op::cos:
      return repeats_after(2 * std::numbers::pi, 0);
    case Op::modulo:
      if (b.varies) break;
      return repeats_after(constant(1), 0);
    case Op::select:
      if (a.varies) break;
      return constant(0) != 0 ? b : c;
    case Op::rank: {
      const std::vector<double>& knots = node.graph().table(node.index());
      const auto time_of = [&](double knot) { return (knot - constant(0)) / a.slope; };
      records.emplace_back(std::minmax({time_of(knots.front()), time_of(knots.back())}));
      return {true};
    }
    default:
      break;
  }
  return of_curve(node);
}

ClockReader::Dependence ClockReader::of_curve(Expr node) {
  const auto value_at = [&](double time) {
    Fold<double>& values = values_at(time);
    // `t == 500` is false at every sample, but the order of its two sides changes there.
    if (is_comparison(node.op())) return values(node.argument(0)) > values(node.argument(1)) ? 1.0 : 0.0;
    return values(node);
  };
  const auto doubled = [&](int times) { return times < 0 ? 0 : std::ldexp(web_.step, times); };
  const double limit = value_at(doubled(last_doubling));
  double range = 0;
  for (int times = -1; times < last_doubling; ++times)
    range = std::fmax(range, std::abs(value_at(doubled(times)) - limit));
  const auto has_arrived = [&](double time) {
    return std::abs(value_at(time) - limit) <= near_limit * std::min(range, std::max(std::abs(limit), 1.0));
  };
  int times = last_doubling;
  while (times >= 0 && has_arrived(doubled(times - 1))) --times;
  if (times == last_doubling) return {.varies = true, .is_curved = true};
  double before = doubled(times - 1);
  double after = doubled(times);
  for (int k = 0; k < bisections && after - before > web_.step / 2; ++k) {
    const double middle = (before + after) / 2;
    (has_arrived(middle) ? after : before) = middle;
  }
  last_change = std::max(last_change, before);
  return {true};
}

}  // namespace foodweb
