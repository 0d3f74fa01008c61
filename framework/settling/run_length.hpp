// How long a run is, and how its steps count.
#pragma once

#include <compare>
#include <cstdint>

namespace foodweb {

struct RunLength {
  std::int64_t steps = 0;
  std::int64_t burn_in = 0;
  /// The measured steps are weighted by a smooth window, and not all alike.
  bool is_tapered = false;
  /// 1 or -1 moves the residents off an unstable start, in one of two opposite directions.
  int nudge = 0;

  [[nodiscard]] std::int64_t measured() const { return steps - burn_in; }
  auto operator<=>(const RunLength&) const = default;
};

}  // namespace foodweb
