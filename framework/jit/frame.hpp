// The lanes, and the memory that a kernel runs on.
#pragma once

#include <array>
#include <bitset>
#include <vector>

#include "dsl/expression/graph.hpp"

namespace foodweb {

/// Cases that run side by side. It is the same on every machine, so that work is divided alike everywhere.
constexpr std::size_t lane_count = 16;

using LaneSet = std::bitset<lane_count>;
struct alignas(64) LaneValues : std::array<double, lane_count> {};

/// The memory of a running kernel: a value for each slot in each lane.
class Frame {
 public:
  Frame(std::size_t slots, std::size_t lanes_used) : rows_(slots, LaneValues{}), lanes_used_(lanes_used) {}

  LaneValues& operator[](Expr slot) { return rows_[slot.index()]; }
  const LaneValues& operator[](Expr slot) const { return rows_[slot.index()]; }
  LaneValues* rows() { return rows_.data(); }
  [[nodiscard]] const LaneValues* rows() const { return rows_.data(); }
  [[nodiscard]] std::size_t lanes_used() const { return lanes_used_; }

 private:
  std::vector<LaneValues> rows_;
  std::size_t lanes_used_;
};

}  // namespace foodweb
