// The transcendental functions that compiled code calls.
#pragma once

#include <cstdint>

#include "dsl/expression/graph.hpp"

namespace foodweb {

/// The address of the function for a transcendental operation on vectors of `width` doubles: SLEEF's, or for a width
/// of 1 the C library's.
std::uintptr_t math_function(Op op, std::size_t width);

}  // namespace foodweb
