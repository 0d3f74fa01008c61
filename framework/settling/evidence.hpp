// What one replicate shows of whether its run has settled. A run is cut into blocks, and also into quarters.
#pragma once

#include <array>

#include "framework/settling/time_scales.hpp"

namespace foodweb {

struct Trend {
  std::array<double, 3> changes{};  // from each quarter to the next
  /// The variance that a quarter has from fluctuations alone. It is taken from second differences of the blocks, to
  /// which a steady drift adds nothing.
  double variance = 0;

  /// From the first half to the second.
  [[nodiscard]] double drift() const { return changes[1] + (changes[0] + changes[2]) / 2; }
};

/// A species, a stage, or the share of one of the invader's stages, on a log scale.
struct AbundanceEvidence {
  Trend trend;
  double level = 0;        // in the last quarter
  double below_peak = 0;   // how far that is under its start, or its highest block
  double spread = 0;       // its coefficient of variation within a block
  double spread_rise = 0;  // the drift of the log of that, beyond what chance gives
};

struct RateEvidence {
  double rate = 0;         // as it is reported
  double smooth_rate = 0;  // the mean of the quarters, which no unfinished period distorts
  Trend trend;
  double error = 0;        // of the mean of the blocks, if they are independent
  double correlation = 0;  // of each block with the next
  double resolution = 0;   // a rate this near zero may be nothing but rounding, or the solver's error
};

/// The same replicate from other initial abundances.
struct OtherStart {
  enum class Ending { not_tried, unsettled, same, elsewhere };
  Ending ending = Ending::not_tried;
  double shift = 0;  // of the invader's rate
  double error = 0;  // of that
};

struct Evidence {
  TimeScales scales;
  double block_count = 0;  // 0 if the run is too short to have any
  double block_steps = 0;
  std::optional<RateEvidence> invader;
  std::vector<AbundanceEvidence> abundances;
  /// Each in two opposite directions.
  std::array<OtherStart, 2> nudged, displaced;
  bool do_nudges_part = false;
  OtherStart restaged;  // with some of the invader in every stage
};

}  // namespace foodweb
