#include "framework/jit/routine.hpp"

#include <map>

#include "framework/algebra/rewrite.hpp"

namespace foodweb {

std::vector<Expr> Slots::add(std::size_t count) {
  std::vector<Expr> slots(count);
  for (Expr& slot : slots) slot = add();
  return slots;
}

std::vector<Expr> Routine::expressions() const {
  std::vector<Expr> all{signal};
  for (const Assignment& assignment : assignments) all.push_back(assignment.value);
  return all;
}

Routine fuse(const std::vector<Routine>& routines, const std::vector<Expr>& scratch) {
  std::map<std::size_t, Routine::Assignment> written;
  Routine fused;
  for (const Routine& routine : routines) {
    if (routine.assignments.empty() && routine.signal.empty()) continue;
    Graph& graph = (routine.assignments.empty() ? routine.signal : routine.assignments[0].slot).graph();
    Fold<Expr> current = substitution(graph, [&](std::size_t slot) {
      const auto found = written.find(slot);
      return found == written.end() ? graph.symbol(slot) : found->second.value;
    });
    Routine updated = routine;
    for (auto& assignment : updated.assignments) assignment.value = current(assignment.value);
    if (!routine.signal.empty()) fused.signal = current(routine.signal);
    for (const auto& assignment : updated.assignments) written[assignment.slot.index()] = assignment;
  }
  for (const Expr slot : scratch) written.erase(slot.index());
  for (const auto& [slot, assignment] : written) {
    if (!assignment.value.same(assignment.slot)) fused.assignments.push_back(assignment);
  }
  return fused;
}

}  // namespace foodweb
