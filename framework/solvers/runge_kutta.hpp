// An explicit Runge-Kutta pair of orders 5 and 4, across the lanes.
#pragma once

#include "framework/solvers/step_control.hpp"

namespace foodweb {

LaneMethod compile_runge_kutta(Slots& slots, const SegmentedOde& ode, const StepSlots& progress, CodeLayout layout);

}  // namespace foodweb
