// The reasons to doubt that a run measured the long run of the residents' attractor.
#pragma once

#include "framework/settling/pooled_evidence.hpp"
#include "framework/settling/run_length.hpp"

namespace foodweb {

struct Concern {
  enum class Remedy { longer_run, nudge, none };
  std::string reason;  // a clause, such as "Oak is still rising"
  /// How far it could move the invader's rate. Infinite if nothing bounds that, or if there is no invader.
  double doubt = 0;
  Remedy remedy = Remedy::longer_run;
  /// The burn-in and the measured steps that would probably do; 0 where any would.
  double burn_in = 0;
  double measured = 0;
  /// For what no run mends: what the user can do.
  std::string advice;
  /// If it is about an abundance: how much its log changes in a quarter of the measured steps.
  double trend = 0;
};

struct Concerns {
  std::vector<Concern> list;
  /// Something is not quite at rest, though it gives no reason to doubt.
  bool is_rough = false;

  void add(Concern concern) {
    if (concern.doubt > 0) list.push_back(std::move(concern));
  }
  [[nodiscard]] double doubt() const;
  /// The one with the most doubt. There must be one.
  [[nodiscard]] const Concern& leading() const;
};

/// From the model's periods, events and records.
void add_concerns_of_time(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length, double step);
/// From residents, or shares of the invader's stages, that are still on their way.
void add_concerns_of_drift(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length, double step,
                           double tolerance);
/// From the course of the invader's rate. `margin` is half the width of its interval.
void add_concerns_of_rate(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length, double margin);

}  // namespace foodweb
