// Finds cycles in a directed graph, and words them for a message.
#pragma once

#include <cstddef>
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

/// A depth-first search of vertices 0 to count - 1, without recursion. `successors(v)` gives a vector of vertices.
/// `on_cycle` gets each cycle that is met, with its first vertex repeated at the end, and gives whether to go on.
/// `on_done` gets each vertex, and its successors, after those.
template <class Successors, class OnCycle, class OnDone>
void search_for_cycles(std::size_t count, const Successors& successors, const OnCycle& on_cycle,
                       const OnDone& on_done) {
  enum class Mark : char { unseen, open, done };
  struct Frame {
    std::size_t vertex;
    std::vector<std::size_t> next;
    std::size_t taken = 0;
  };
  std::vector<Mark> marks(count, Mark::unseen);
  std::vector<Frame> path;
  const auto enter = [&](std::size_t vertex) {
    marks[vertex] = Mark::open;
    path.push_back({vertex, successors(vertex)});
  };
  for (std::size_t start = 0; start < count; ++start) {
    if (marks[start] == Mark::unseen) enter(start);
    while (!path.empty()) {
      Frame& top = path.back();
      if (top.taken == top.next.size()) {
        on_done(top.vertex, top.next);
        marks[top.vertex] = Mark::done;
        path.pop_back();
        continue;
      }
      const std::size_t vertex = top.next[top.taken++];
      if (marks[vertex] == Mark::open) {
        std::vector<std::size_t> cycle;
        for (const Frame& frame : path) {
          if (!cycle.empty() || frame.vertex == vertex) cycle.push_back(frame.vertex);
        }
        cycle.push_back(vertex);
        if (!on_cycle(cycle)) return;
      }
      if (marks[vertex] == Mark::unseen) enter(vertex);
    }
  }
}

}  // namespace foodweb::check
