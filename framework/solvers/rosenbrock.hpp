// A linearly implicit method across the lanes, for small stiff webs that noise or pulses restart at every step.
#pragma once

#include "framework/solvers/step_control.hpp"

namespace foodweb {

/// Beyond this, the unrolled linear algebra takes too long to compile.
bool suits_rosenbrock(const SegmentedOde& ode);

/// It works on a graph of its own, so that it can be compiled while other threads run the kernel.
class Rosenbrock {
 public:
  Rosenbrock(const SegmentedOde& ode, const StepSlots& progress);
  [[nodiscard]] const LaneMethod& method() const { return method_; }

 private:
  Graph graph_;
  LaneMethod method_;
};

}  // namespace foodweb
