// A value for each of some nodes of a graph.
#pragma once

#include <tsl/robin_map.h>

#include <array>
#include <cstdint>
#include <vector>

namespace foodweb {

/// It takes room only for the stretches of the graph that it holds, and nodes that were made together lie together.
template <class T>
class NodeValues {
 public:
  /// Null if the node has none. Adding may move the values.
  const T* find(std::uint32_t id) {
    const std::uint32_t position = position_of(id);
    return position == 0 ? nullptr : &values_[position - 1].value;
  }

  void add(std::uint32_t id, T value) {
    values_.push_back({std::move(value)});
    position_of(id) = static_cast<std::uint32_t>(values_.size());
  }

 private:
  static constexpr std::uint32_t page_size = 32;
  struct Stored {
    T value;  // wrapped, so that a bool has an address
  };

  /// From 1.
  std::uint32_t& position_of(std::uint32_t id) {
    const auto [page, is_new] = page_numbers_.try_emplace(id / page_size, static_cast<std::uint32_t>(pages_.size()));
    if (is_new) pages_.emplace_back();
    return pages_[page->second][id % page_size];
  }

  /// Strides of any length spread.
  struct Hash {
    std::size_t operator()(std::uint32_t page) const { return (page * std::uint64_t{0x9e3779b97f4a7c15}) >> 32U; }
  };
  tsl::robin_map<std::uint32_t, std::uint32_t, Hash> page_numbers_;
  std::vector<std::array<std::uint32_t, page_size>> pages_;
  std::vector<Stored> values_;
};

}  // namespace foodweb
