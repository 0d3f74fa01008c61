// Assignments of expressions to slots, which is all that the JIT compiles.
#pragma once

#include <vector>

#include "dsl/expression/graph.hpp"

namespace foodweb {

/// A graph whose symbols are the variables ("slots") of a kernel.
class Slots {
 public:
  Expr add() { return graph_.symbol(count_++); }
  std::vector<Expr> add(std::size_t count);
  Expr constant(double value) { return graph_.constant(value); }
  Graph& graph() { return graph_; }
  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  Graph graph_;
  std::size_t count_ = 0;
};

/// Assignments that all happen at once: every value, and the signal, reads the slots as they were before.
struct Routine {
  struct Assignment {
    Expr slot;
    Expr value;
  };
  std::vector<Assignment> assignments;
  /// If not empty, running the routine returns whether this is true in any lane.
  Expr signal;

  void set(Expr slot, Expr value) { assignments.push_back({slot, value}); }
  void set(Expr slot, double value) { set(slot, slot.graph().constant(value)); }
  [[nodiscard]] std::vector<Expr> expressions() const;
};

/// One routine that does what the given ones do in turn, but leaves the `scratch` slots unwritten. It has the last
/// signal.
Routine fuse(const std::vector<Routine>& routines, const std::vector<Expr>& scratch = {});

}  // namespace foodweb
