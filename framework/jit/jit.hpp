// Compiles routines to machine code.
#pragma once

#include <memory>
#include <vector>

#include "framework/jit/frame.hpp"
#include "framework/jit/routine.hpp"
#include "framework/platform/cpu.hpp"

namespace foodweb {

/// A routine as machine code. It reads the tables of its graph, which must outlive it.
class Compiled {
 public:
  using Function = int (*)(double* slots);
  Compiled() = default;
  Compiled(std::shared_ptr<void> owner, Function function, std::size_t width)
      : owner_(std::move(owner)), function_(function), width_(width) {}

  /// For a routine compiled by compile_lanes. Returns its signal.
  bool operator()(Frame& frame) const {
    bool signal = false;
    for (std::size_t lane = 0; lane < frame.lanes_used(); lane += width_) {
      signal |= function_(frame.rows()->data() + lane) != 0;
    }
    return signal;
  }
  /// For a routine compiled by compile_scalar.
  void operator()(std::vector<double>& slots) const { function_(slots.data()); }

 private:
  std::shared_ptr<void> owner_;
  Function function_ = nullptr;
  std::size_t width_ = 1;
};

/// Compiles for the CPU at hand. Threads may compile at the same time.
std::vector<Compiled> compile_lanes(const std::vector<Routine>& routines, std::size_t vector_width = native_width());
Compiled compile_scalar(const Routine& routine);

}  // namespace foodweb
