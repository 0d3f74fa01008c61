#include "framework/solvers/scalar_ode.hpp"

#include <map>

#include "framework/algebra/derivative.hpp"
#include "framework/algebra/rewrite.hpp"

namespace foodweb {

ScalarOde::ScalarOde(const SegmentedOde& ode) : size_(ode.variables.size()) {
  std::map<std::size_t, std::size_t> position{{ode.elapsed.index(), elapsed()},
                                              {ode.segment_start.index(), segment_start()},
                                              {ode.segment_end.index(), segment_end()}};
  for (std::size_t v = 0; v < size_; ++v) position[ode.variables[v].slot.index()] = v;
  Fold<Expr> copy = substitution(*graph_, [&](std::size_t slot) {
    const auto [entry, is_new] = position.try_emplace(slot, first_output());
    if (is_new) inputs_.push_back(slot);
    reads_time_ |= entry->second == elapsed();
    return graph_->symbol(entry->second);
  });
  for (const Ode::Variable& variable : ode.variables) rate_expressions_.push_back(copy(variable.rate));
  const Expr distance = ode.stop.distance.empty() ? Expr() : copy(ode.stop.distance);

  Routine bound;
  bound.set(graph_->symbol(segment_start()), graph_->symbol(elapsed()));
  bound.set(graph_->symbol(segment_end()), copy(ode.next_segment_end));
  bound_segment = compile_scalar(bound);

  Routine evaluate;
  for (std::size_t v = 0; v < size_; ++v) evaluate.set(graph_->symbol(first_output() + v), rate_expressions_[v]);
  rates = compile_scalar(evaluate);
  if (!distance.empty()) stop_distance = compile_scalar({.assignments = {{graph_->symbol(first_output()), distance}}});
}

const ScalarOde::Jacobian& ScalarOde::jacobian() const {
  std::call_once(jacobian_once_, [this] {
    Routine routine;
    for (std::size_t column = 0; column < size_; ++column) {
      Fold<Expr> derivative = differentiator(column);
      for (std::size_t row = 0; row < size_; ++row) {
        const Expr slope = derivative(rate_expressions_[row]);
        if (slope.is(0)) continue;
        routine.set(graph_->symbol(first_output() + jacobian_.entries.size()), slope);
        jacobian_.entries.push_back({row, column});
      }
    }
    jacobian_.evaluate = compile_scalar(routine);
  });
  return jacobian_;
}

}  // namespace foodweb
