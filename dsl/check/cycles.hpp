// Finds cycles in a directed graph, and words them for a message.
#pragma once

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <string>
#include <vector>

namespace foodweb::check {

/// "a -> b -> a". The middle of a very long one is left out.
inline std::string show_cycle(const std::vector<std::string>& names) {
  constexpr std::size_t shown = 30;
  std::string text;
  for (std::size_t k = 0; k + 1 < names.size() && k <= shown; ++k) text += (k < shown ? names[k] : "...") + " -> ";
  return text + names.back();
}

using Edges = std::vector<std::pair<std::size_t, std::size_t>>;

/// A depth-first search of vertices 0 to count - 1, without recursion. The edges must be sorted by their sources.
/// `on_cycle` gets each cycle that is met, with its first vertex repeated at the end, and gives whether to go on.
/// `on_done` gets each vertex, and its successors, after those.
template <class OnCycle, class OnDone>
void search_for_cycles(std::size_t count, const Edges& edges, const OnCycle& on_cycle, const OnDone& on_done) {
  using Digraph = boost::compressed_sparse_row_graph<>;
  struct Visitor : boost::default_dfs_visitor {
    const OnCycle& report_cycle;
    const OnDone& report_done;
    std::vector<std::size_t> path;
    bool stopped = false;

    void discover_vertex(std::size_t vertex, const Digraph& /*graph*/) { path.push_back(vertex); }
    void back_edge(Digraph::edge_descriptor edge, const Digraph& graph) {
      if (stopped) return;
      std::vector<std::size_t> cycle(std::ranges::find(path, boost::target(edge, graph)), path.end());
      cycle.push_back(cycle.front());
      stopped = !report_cycle(cycle);
    }
    void finish_vertex(std::size_t vertex, const Digraph& graph) {
      path.pop_back();
      if (!stopped) report_done(vertex, boost::make_iterator_range(boost::adjacent_vertices(vertex, graph)));
    }
  };
  const Digraph graph(boost::edges_are_sorted, edges.begin(), edges.end(), count);
  boost::depth_first_search(graph, boost::visitor(Visitor{{}, on_cycle, on_done}));
}

}  // namespace foodweb::check
