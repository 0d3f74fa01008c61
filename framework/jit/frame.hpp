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
  /// It has `scratch` doubles before its first slot, for looped routines to work in.
  Frame(std::size_t slots, std::size_t lanes_used, std::size_t scratch = 0)
      : first_slot_((scratch + lane_count - 1) / lane_count),
        rows_(first_slot_ + slots, LaneValues{}),
        lanes_used_(lanes_used) {}

  LaneValues& operator[](Expr slot) { return rows()[slot.index()]; }
  const LaneValues& operator[](Expr slot) const { return rows()[slot.index()]; }
  LaneValues* rows() { return rows_.data() + first_slot_; }
  [[nodiscard]] const LaneValues* rows() const { return rows_.data() + first_slot_; }
  [[nodiscard]] std::size_t lanes_used() const { return lanes_used_; }

 private:
  std::size_t first_slot_;
  std::vector<LaneValues> rows_;
  std::size_t lanes_used_;
};

}  // namespace foodweb
