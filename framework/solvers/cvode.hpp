// SUNDIALS CVODE for one lane: Adams until the web proves stiff, then BDF with the analytic Jacobian.
#pragma once

#include <memory>

#include "framework/solvers/scalar_ode.hpp"

namespace foodweb {

/// While nothing but the integration changes the lane, it carries on from step to step without a restart.
class Cvode {
 public:
  Cvode(const SegmentedOde& ode, const ScalarOde& scalar, bool is_stiff);
  ~Cvode();
  Cvode(const Cvode&) = delete;
  Cvode& operator=(const Cvode&) = delete;

  /// Takes the lane from wherever it is to the end of the step, or to a stop. If that fails, it stays at its last good
  /// state.
  bool advance(Frame& frame, std::size_t lane);
  /// How often it has worked out the rates since this was last called.
  double take_evaluations();

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace foodweb
