// Names for NaN and infinity.
#pragma once

#include <limits>

namespace foodweb {

/// A value that does not exist.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace foodweb
