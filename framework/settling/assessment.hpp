// Whether a run has settled well enough for its verdict. Every command decides it here.
#pragma once

#include "framework/results/result.hpp"
#include "framework/settling/concerns.hpp"

namespace foodweb {

/// A rate with its 95% interval, before any doubt.
struct RateInterval {
  double rate = 0;
  double se = 0;
  double margin = 0;  // half the width
};

struct Assessment {
  /// What stands in the way of a verdict or, in a run without an invader, of taking its numbers for the long run.
  std::optional<Concern> obstacle;
  /// What may put the rate off by a tenth or more, though not change its sign.
  std::optional<Concern> bias;
  /// A longer run would give a more exact number.
  bool is_rough = false;
  /// The rate is noisy and near zero, where a bias too small to be seen would add false verdicts.
  bool is_marginal = false;
  int nudge = 0;  // the direction, if the remedy is a nudge
  /// Finished clauses on how the rate depends on where the residents start.
  std::vector<Message> remarks;
  bool has_invader = false;
  Verdict verdict;  // only with an invader
};

struct AssessedRun {
  RunLength length;
  double step = 1;       // in units of time
  double tolerance = 0;  // of the abundances
  /// A rate this near zero may be rounding, where the evidence does not say so more exactly.
  double resolution = 0;
};

/// `interval` is the invader's, if there is one. Without evidence, the verdict rests on the interval alone.
Assessment assess(const PooledEvidence& evidence, const AssessedRun& run, std::optional<RateInterval> interval);

}  // namespace foodweb
