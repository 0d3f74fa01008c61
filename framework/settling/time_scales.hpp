// The periods, events and memories that a model's text puts on a run. All are counted in steps.
#pragma once

#include "dsl/constants.hpp"
#include "framework/settling/drivers.hpp"

namespace foodweb {

struct TimeScales {
  /// The longest period of a pulse, a data cycle or a function of `t`, or of the beat of two. 0 if there is none.
  double period = 0;
  /// The last change that does not repeat; infinite if `t` never stops changing the rates.
  double last_change = 0;
  /// Where all interpolated records have data. `record` names the first to end, and is empty if there is none.
  std::string record;
  double record_start = 0;
  double record_end = 0;
  /// The longest correlation time of a noise variable, or the longest lag.
  double memory = 0;
  /// The mean wait for the rarest outcome of a Bernoulli variable, or of a condition on noise.
  double rare_event_wait = 0;
  bool is_random = false;

  [[nodiscard]] bool fits_whole_periods(std::int64_t steps) const;
};

TimeScales find_time_scales(const Web& web, const Drivers& drivers, const Constants& constants);

}  // namespace foodweb
