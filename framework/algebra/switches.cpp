#include "framework/algebra/switches.hpp"

#include <algorithm>
#include <numbers>

#include "framework/algebra/derivative.hpp"
#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

class SwitchFinder {
 public:
  explicit SwitchFinder(Expr clock) : speed_(differentiator(clock.index())), never_(clock.graph().constant(infinity)) {}

  /// For a node that depends on time and on nothing else that moves.
  void inspect(Expr node) {
    const Expr a = node.argument(0);
    switch (node.op()) {
      case Op::less:
      case Op::less_equal:
      case Op::min:
      case Op::max:
        reaches(a - node.argument(1), a.graph().constant(0));
        break;
      case Op::abs:
        reaches(a, a.graph().constant(0));
        break;
      case Op::floor:
      case Op::ceil:
        reaches_whole_number(a);
        break;
      case Op::modulo:
        reaches_whole_number(a / node.argument(1));
        break;
      case Op::rank:
        reaches(a, a.graph().look_up(Op::element, node.index(), blend(speed_(a) > 0, node, node - 1)));
        break;
      case Op::sin:
      case Op::cos:
        // A wave can turn round and cross a threshold unforeseen, so look again every quarter turn.
        reaches_whole_number(a * (2 / std::numbers::pi));
        break;
      default:
        break;
    }
  }

  [[nodiscard]] Expr soonest() const { return soonest_; }

 private:
  void reaches(Expr value, Expr level) {
    const Expr speed = speed_(value);
    if (speed.is(0)) return;
    const Expr wait = (level - value) / speed;
    // On a curve, stop short by more than Newton's step can be wrong.
    const Expr ahead =
        blend((wait > 0) && (wait < never_), wait / (1 + apply(Op::abs, speed_(speed) * wait / speed)), never_);
    soonest_ = soonest_.empty() ? ahead : minimum(soonest_, ahead);
  }

  void reaches_whole_number(Expr value) {
    reaches(value, blend(speed_(value) > 0, apply(Op::floor, value) + 1, apply(Op::ceil, value) - 1));
  }

  Fold<Expr> speed_;
  Expr never_;
  Expr soonest_;
};

bool is_jump_between_steps(Expr node, Expr clock, Expr step, double duration) {
  constexpr int steps_tried = 1000;
  constexpr double margin = 1e-9;
  constexpr std::array jumps{Op::less, Op::less_equal, Op::equal, Op::not_equal, Op::floor, Op::ceil};
  const auto is_time = [&](std::size_t symbol) { return symbol == clock.index() || symbol == step.index(); };
  if (std::ranges::count(jumps, node.op()) == 0 || !std::ranges::all_of(symbols_in({node}), is_time)) return false;
  const Expr wait = time_to_switch({node}, clock, [](std::size_t) { return false; });
  for (int number = 0; number < steps_tried && !wait.empty(); ++number) {
    Fold<double> at_start =
        interpreter([&](std::size_t symbol) { return symbol == clock.index() ? margin * duration : number; });
    if (at_start(wait) < (1 - 2 * margin) * duration) return false;
  }
  return true;
}

}  // namespace

Expr time_to_switch(const std::vector<Expr>& expressions, Expr clock, const std::function<bool(std::size_t)>& evolves) {
  constexpr unsigned on_time = 1;
  constexpr unsigned on_state = 2;
  SwitchFinder finder(clock);
  Fold<unsigned> dependence([&](Expr node, const std::array<unsigned, 3>& of) {
    if (node.op() == Op::symbol) return node.same(clock) ? on_time : evolves(node.index()) ? on_state : 0U;
    const unsigned all = of[0] | of[1] | of[2];
    if (all == on_time) finder.inspect(node);
    return all;
  });
  for (const Expr expression : expressions) dependence(expression);
  return finder.soonest();
}

bool changes_within_steps(const std::vector<Expr>& expressions, Expr clock, Expr step, double duration) {
  Fold<bool> changes([&](Expr node, const std::array<bool, 3>& of) {
    return node.same(clock) || ((of[0] || of[1] || of[2]) && !is_jump_between_steps(node, clock, step, duration));
  });
  return std::ranges::any_of(expressions, std::ref(changes));
}

}  // namespace foodweb
