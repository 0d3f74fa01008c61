#include "framework/solvers/scalar_ode.hpp"

#include <map>

#include "framework/algebra/derivative.hpp"
#include "framework/algebra/rewrite.hpp"

namespace foodweb {

ScalarOde::ScalarOde(const SegmentedOde& ode, CodeLayout layout)
    : size_(ode.variables.size()), has_jacobian_(layout == CodeLayout::unrolled) {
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
  for (const Ode::Variable& variable : ode.variables)
    rate_expressions_.push_back(copy(variable.per_capita.empty() ? variable.rate : variable.per_capita));
  const Expr distance = ode.stop.distance.empty() ? Expr() : copy(ode.stop.distance);
  const Expr next_end = copy(ode.next_segment_end);

  Routine bound;
  bound.set(graph_->symbol(segment_start()), graph_->symbol(elapsed()));
  bound.set(graph_->symbol(segment_end()), next_end);

  Routine evaluate;
  for (std::size_t v = 0; v < size_; ++v) evaluate.set(graph_->symbol(first_output() + v), rate_expressions_[v]);
  Routine measure;
  if (!distance.empty()) measure.set(graph_->symbol(first_output()), distance);
  const std::vector<Compiled> code = compile_scalar({bound, evaluate, measure}, layout);
  std::tie(bound_segment, rates, stop_distance) = std::tie(code[0], code[1], code[2]);
}

ScalarOde::Memory::Memory(const ScalarOde& ode) : first_output_(ode.first_output()) {
  for (const Compiled* routine : {&ode.bound_segment, &ode.rates, &ode.stop_distance}) make_room(*routine, ode.size());
}

void ScalarOde::Memory::make_room(const Compiled& routine, std::size_t outputs) {
  if (routine.scratch() > scratch_) values_.insert(values_.begin(), routine.scratch() - scratch_, 0);
  scratch_ = std::max(scratch_, routine.scratch());
  values_.resize(std::max(values_.size(), scratch_ + first_output_ + outputs));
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
    jacobian_.evaluate = compile_scalar({routine}).front();
  });
  return jacobian_;
}

}  // namespace foodweb
