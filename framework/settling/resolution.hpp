// How small an invasion rate can be, and still be more than the solver's error.
#pragma once

#include "framework/dynamics/community_kernel.hpp"

namespace foodweb {

/// The sum of the sizes of the gains and losses that the invader's rate is made of, at the state in `frame`. The solver
/// errs in proportion to that, in whatever unit time is counted.
double invader_turnover(const CommunityKernel& kernel, const Frame& frame, std::size_t lane);

}  // namespace foodweb
