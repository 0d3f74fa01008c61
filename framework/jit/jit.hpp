// Compiles routines to machine code.
#pragma once

#include <memory>
#include <vector>

#include "framework/jit/frame.hpp"
#include "framework/jit/loop_plan.hpp"
#include "framework/platform/cpu.hpp"

namespace foodweb {

/// Unrolled code is the quickest to run while it is short. Loops take no longer to compile however long the routine.
enum class CodeLayout { unrolled, looped };

/// A routine as machine code. It reads the tables of its graph, which must outlive it.
class Compiled {
 public:
  using Function = int (*)(double* slots);
  using LoopFunction = int (*)(double* slots, const std::int32_t* rows, const double* numbers, std::size_t results);
  struct Loops {
    LoopPlan plan;
    std::vector<LoopFunction> functions;  // for each loop of the plan
  };

  Compiled() = default;
  Compiled(std::shared_ptr<void> owner, Function function, std::size_t width)
      : owner_(std::move(owner)), function_(function), width_(width) {}
  Compiled(std::shared_ptr<void> owner, Loops loops, std::size_t width)
      : owner_(std::move(owner)), loops_(std::make_shared<const Loops>(std::move(loops))), width_(width) {}

  /// Runs the lanes from `first` up to `end`, which are whole numbers of width(), and returns the signal.
  bool operator()(Frame& frame, std::size_t first, std::size_t end) const {
    bool signal = false;
    for (std::size_t lane = first; lane < end; lane += width_) signal |= (*this)(frame.rows()->data() + lane);
    return signal;
  }
  bool operator()(Frame& frame) const { return (*this)(frame, 0, frame.lanes_used()); }
  /// For a routine compiled by compile_scalar.
  bool operator()(double* slots) const { return loops_ ? run_loops(slots) : function_(slots) != 0; }

  [[nodiscard]] std::size_t width() const { return width_; }
  /// How many doubles before the first slot it writes to.
  [[nodiscard]] std::size_t scratch() const { return loops_ ? loops_->plan.scratch : 0; }

 private:
  bool run_loops(double* slots) const;

  std::shared_ptr<void> owner_;
  Function function_ = nullptr;
  std::shared_ptr<const Loops> loops_;
  std::size_t width_ = 1;
};

std::size_t most_scratch(const std::vector<Compiled>& routines);

/// Compiles for the CPU at hand. Threads may compile at the same time. A routine too long to unroll is looped anyway.
std::vector<Compiled> compile_lanes(const std::vector<Routine>& routines, CodeLayout layout = CodeLayout::unrolled,
                                    std::size_t vector_width = native_width());
std::vector<Compiled> compile_scalar(const std::vector<Routine>& routines, CodeLayout layout = CodeLayout::unrolled);

}  // namespace foodweb
