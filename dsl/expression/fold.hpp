// Walks over an expression graph, the interpreter among them.
#pragma once

#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "dsl/expression/graph.hpp"
#include "dsl/expression/node_values.hpp"

namespace foodweb {

/// Gives each node of one graph a T, worked out once from the T's of its arguments. It keeps its own stack, as a sum of
/// many terms is a very deep graph. The rule may call the fold again, to follow a symbol to its definition.
template <class T>
class Fold {
 public:
  using Arguments = std::array<T, 3>;
  using Rule = std::function<T(Expr node, const Arguments& arguments)>;

  explicit Fold(Rule rule) : rule_(std::move(rule)) {}

  T operator()(Expr root) {
    if (const T* found = done_.find(root.id())) return *found;
    std::vector<Expr> pending{root};
    while (!pending.empty()) {
      const Expr node = pending.back();
      if (done_.find(node.id()) == nullptr && !finish(node, pending)) continue;
      pending.pop_back();
    }
    return *done_.find(root.id());
  }

 private:
  /// Applies the rule, or else queues the arguments that are still missing.
  bool finish(Expr node, std::vector<Expr>& pending) {
    Arguments arguments{};
    bool ready = true;
    for (int k = arity(node.op()) - 1; k >= 0; --k) {
      if (const T* found = done_.find(node.argument(k).id())) {
        arguments[static_cast<std::size_t>(k)] = *found;
      } else {
        pending.push_back(node.argument(k));
        ready = false;
      }
    }
    if (ready) done_.add(node.id(), rule_(node, arguments));
    return ready;
  }

  Rule rule_;
  NodeValues<T> done_;
};

/// The value of a node other than a symbol, from those of its arguments.
inline double compute(Expr node, const std::array<double, 3>& arguments) {
  if (const auto value = node.constant()) return *value;
  if (node.op() == Op::rank || node.op() == Op::element) {
    return compute_look_up(node.op(), node.graph().table(node.index()), arguments[0]);
  }
  return compute(node.op(), arguments[0], arguments[1], arguments[2]);
}

/// The interpreter: the values of expressions, given those of their symbols.
inline Fold<double> interpreter(std::function<double(std::size_t symbol)> symbol_value) {
  return Fold<double>([value = std::move(symbol_value)](Expr node, const std::array<double, 3>& arguments) {
    return node.op() == Op::symbol ? value(node.index()) : compute(node, arguments);
  });
}

/// Whether expressions hold a symbol that `wanted` accepts.
inline Fold<bool> symbol_finder(std::function<bool(std::size_t symbol)> wanted) {
  return Fold<bool>([is_wanted = std::move(wanted)](Expr node, const std::array<bool, 3>& found) {
    return node.op() == Op::symbol ? is_wanted(node.index()) : found[0] || found[1] || found[2];
  });
}

/// Calls `visit` on each symbol under `root` that `seen` does not have yet. It may add nodes to its second argument.
void for_each_symbol(Expr root, std::vector<bool>& seen, const auto& visit) {
  seen.resize(root.graph().size());
  std::vector<Expr> pending{root};
  while (!pending.empty()) {
    const Expr node = pending.back();
    pending.pop_back();
    if (seen[node.id()]) continue;
    seen[node.id()] = true;
    for (int k = arity(node.op()) - 1; k >= 0; --k) pending.push_back(node.argument(k));
    if (node.op() == Op::symbol) visit(std::size_t{node.index()}, pending);
  }
}

}  // namespace foodweb
