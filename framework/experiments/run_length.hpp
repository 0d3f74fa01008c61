#pragma once

#include <compare>
#include <cstdint>

namespace foodweb {

/// How long a run is, and how its measured steps count in an average.
struct RunLength {
  std::int64_t steps = 0;
  std::int64_t burn_in = 0;
  /// The measured steps are weighted by a smooth window, and not all alike.
  bool is_tapered = false;

  [[nodiscard]] std::int64_t measured() const { return steps - burn_in; }
  auto operator<=>(const RunLength&) const = default;
};

}  // namespace foodweb
