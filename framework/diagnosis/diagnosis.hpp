// Why a lane failed: what to tell the user, and where in the model.
#pragma once

#include <string>

#include "framework/kernels/kernel.hpp"

namespace foodweb {

struct Diagnosis {
  Span span;
  std::string message;
  std::string hint;
};

/// Nothing if the lane passed the check.
std::optional<Diagnosis> diagnose(const Kernel& kernel, const Check& check, const Frame& frame, std::size_t lane);

/// For a lane that the solver could not take to the end of its step.
Diagnosis diagnose_stall(const Kernel& kernel, const Frame& frame, std::size_t lane);

}  // namespace foodweb
