#include "framework/algebra/waves.hpp"

#include "dsl/expression/fold.hpp"

namespace foodweb {

Expr fastest_wave(const std::vector<Expr>& expressions, Expr clock, const std::function<bool(std::size_t)>& evolves) {
  struct Motion {
    bool varies = false;
    Expr speed;  // a bound on its slope in time, if it is a ramp
  };
  const Expr zero = clock.graph().constant(0);
  Expr fastest = zero;
  bool is_known = true;
  Fold<Motion> motion([&](Expr node, const std::array<Motion, 3>& of) -> Motion {
    if (node.same(clock)) return {true, clock.graph().constant(1)};
    if (node.op() == Op::symbol) return {evolves(node.index())};
    const auto& [a, b, c] = of;
    if (a.speed.empty() && b.speed.empty() && c.speed.empty()) return {a.varies || b.varies || c.varies};
    const auto speed_of = [&](const Motion& one) { return one.speed.empty() ? zero : one.speed; };
    switch (node.op()) {
      case Op::negate:
      case Op::add:
      case Op::subtract:
        return {true, speed_of(a) + speed_of(b)};
      case Op::multiply:
        if (a.varies && b.varies) break;
        return {true,
                a.varies ? a.speed * apply(Op::abs, node.argument(1)) : b.speed * apply(Op::abs, node.argument(0))};
      case Op::divide:
      case Op::modulo:
        if (b.varies) break;
        return {true, node.op() == Op::modulo ? a.speed : a.speed / apply(Op::abs, node.argument(1))};
      case Op::sin:
      case Op::cos:
        fastest = fastest.is(0) ? a.speed : maximum(fastest, a.speed);
        return {true};
      case Op::less:
      case Op::less_equal:
      case Op::floor:
      case Op::ceil:
        // Only the jumps that the clock alone causes are hit exactly.
        is_known &= !symbol_finder(evolves)(node);
        return {true};
      default:
        break;
    }
    is_known = false;
    return {true};
  });
  for (const Expr expression : expressions) is_known = motion(expression).speed.empty() && is_known;
  return is_known ? fastest : Expr();
}

}  // namespace foodweb
