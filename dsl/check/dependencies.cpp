#include <algorithm>

#include "dsl/check/cycles.hpp"
#include "dsl/check/statements.hpp"
#include "dsl/text/limits.hpp"

namespace foodweb::check {
namespace {

/// What must be known before a quantity is. A lag needs its quantity too, for the steps before there is a past.
Expr needed_for(const Web& web, const Quantity& quantity) {
  if (quantity.kind == Quantity::Kind::next) return web.states[quantity.index].change;
  return quantity.kind == Quantity::Kind::parameter ? Expr() : quantity.definition;
}

}  // namespace

void check_dependencies(WebBuilder& builder) {
  const Web& web = builder.web;
  Graph& graph = builder.graph();
  const auto quantity_at = [&](std::size_t node) {
    return builder.quantity_of({graph, static_cast<std::uint32_t>(node)});
  };
  Edges needs;
  for (std::uint32_t id = 0; id < graph.size(); ++id) {
    const Expr node(graph, id);
    for (int k = arity(node.op()); k-- > 0;) needs.emplace_back(id, node.argument(k).id());
    const Expr definition = node.op() == Op::symbol ? needed_for(web, *quantity_at(id)) : Expr();
    if (!definition.empty()) needs.emplace_back(id, definition.id());
  }
  const auto on_cycle = [&](const std::vector<std::size_t>& cycle) {
    std::vector<const Quantity*> members;
    for (const std::size_t node : std::span(cycle).subspan(1)) {
      if (const Quantity* quantity = quantity_at(node)) members.push_back(quantity);
    }
    // Only `next` can close a cycle here, so the message starts with one.
    std::rotate(members.begin(), std::ranges::find(members, Quantity::Kind::next, &Quantity::kind), members.end());
    std::vector<std::string> names;
    for (std::size_t k = 0; k <= members.size(); ++k) names.push_back(members[k % members.size()]->name);
    builder.report.add(Diagnostic(say::cycle, members[0]->span, show_cycle(names))
                           .hinting("A species' next value needs its whole equation, links included."));
    return false;
  };

  std::vector<std::size_t> depths(graph.size());
  std::vector<const Quantity*> nexts(graph.size());  // one that each node depends on
  const auto on_done = [&](std::size_t node, const auto& needed) {
    for (const std::size_t other : needed) {
      depths[node] = std::max(depths[node], depths[other]);
      if (nexts[other] != nullptr) nexts[node] = nexts[other];
    }
    const Quantity* quantity = quantity_at(node);
    if (quantity == nullptr || needed.empty()) return;
    if (quantity->kind == Quantity::Kind::next) nexts[node] = quantity;
    if (++depths[node] > limits::definition_depth)
      builder.abort(Diagnostic(say::too_deep, quantity->span, "definitions", limits::definition_depth));
  };
  search_for_cycles(graph.size(), needs, on_cycle, on_done);

  for (const Pulse& pulse : web.pulses) {
    for (const Pulse::Assignment& assignment : pulse.assignments) {
      if (const Quantity* next = nexts[assignment.value.id()])
        builder.report.add(say::next_in_pulse, assignment.span, next->name);
    }
  }
}

}  // namespace foodweb::check
