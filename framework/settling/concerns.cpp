#include "framework/settling/concerns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace foodweb {
namespace {

/// A drift counts once it is this many times what fluctuations give.
constexpr double steady = 7;
/// The solver's error can creep and swell up to so many tolerances. A drift as small as that must be a straight line.
constexpr double solver_reach = 10;
constexpr double very_steady = 300;
constexpr double straight = 0.01;
constexpr double rounding = 1e-13;
/// A drift under this share of a species' own fluctuations is the solver's, as on a neutral cycle.
constexpr double share_of_spread = 0.02;

/// All on a log scale.
constexpr double far_to_go = 0.2;
constexpr double at_rest = 1e-4;
constexpr double mostly_gone = 2 * std::numbers::ln10;
constexpr double gone = 6 * std::numbers::ln10;
constexpr double beyond_any_limit = 37 * std::numbers::ln10;
/// How many times its own time scale a drift takes to end.
constexpr double time_scales_to_settle = 20;

/// An event that a run hardly met may cost an invader so much, and upset the residents for so long.
constexpr double fewest_rare_events = 30;
constexpr double largest_log_loss = 50;
constexpr double steps_to_recover = 1e4;

constexpr double telling_correlation = 0.3;

double quarter_steps(const PooledEvidence& evidence) {
  return evidence.first.block_steps * evidence.first.block_count / 4;
}

bool is_one_run(const PooledEvidence::Rate& invader) { return invader.rate.sd() == 0; }

bool drifts(const PooledEvidence::Abundance& abundance, double tolerance) {
  const PooledTrend& trend = abundance.trend;
  const double size = std::max(std::abs(trend.drift.mean()), std::abs(trend.changes[2].mean()));
  if (size <= std::max(rounding, share_of_spread * abundance.spread.mean())) return false;
  // Replicates that wander drift each in a way of its own.
  if (trend.drift.count() >= 8 && std::abs(trend.drift.mean()) < 4 * trend.drift.se()) return false;
  if (size > solver_reach * tolerance) return trend.steadiness() > steady;
  return trend.steadiness() > very_steady && std::abs(trend.changes[2].mean() / trend.changes[0].mean() - 1) < straight;
}

/// The sum of all later changes over the last one, if they go on shrinking as they do.
double changes_to_come(double before, double last) {
  const double ratio = last / before;
  return ratio >= 0 && ratio < 1 ? ratio / (1 - ratio) : infinity;
}

/// The same for an abundance, from the changes of its log.
double changes_to_come(const PooledTrend& trend) {
  const double last = trend.changes[2].mean();
  if (std::abs(last) < 2 * trend.fluctuation()) return 1;
  return changes_to_come(-std::expm1(-trend.changes[1].mean()), std::expm1(last));
}

/// The most that the invader's rate may have changed in the last quarter.
double last_change_of(const PooledEvidence::Rate& invader) {
  const Moments& last = invader.trend.changes[2];
  return std::abs(last.mean()) + 2 * (last.count() >= 8 ? last.se() : invader.trend.fluctuation());
}

std::string still_moving(const PooledEvidence::Abundance& abundance, bool rises) {
  return fmt::format("{} is still {}", abundance.name, rises ? "rising" : "falling");
}

void add_drift(Concerns& concerns, const PooledEvidence& evidence, const PooledEvidence::Abundance& abundance,
               const RunLength& length, double step) {
  const double last = abundance.trend.changes[2].mean();
  const bool rises = last > 0;
  if (rises && abundance.level.mean() > beyond_any_limit && last > 1) {
    concerns.add({.reason = abundance.name + " grows without limit",
                  .doubt = infinity,
                  .remedy = Concern::Remedy::none,
                  .advice = "Check that it is held back by its own density, its food or a predator",
                  .trend = last});
    return;
  }
  const double below_peak = rises ? 0 : abundance.below_peak.mean();
  if (below_peak > gone) return;
  const bool is_mostly_gone = below_peak > mostly_gone;
  // What falls has at most its whole abundance to lose.
  const double to_come = std::min(changes_to_come(abundance.trend), rises ? infinity : 1 / std::expm1(-last));
  const double way_left = to_come * std::abs(std::expm1(-last));
  concerns.is_rough |= way_left > at_rest;

  double doubt = infinity;
  if (evidence.invader && (way_left < far_to_go || is_mostly_gone)) {
    // No per-capita rate changes by many units a step as an abundance changes by its own size.
    doubt = std::min(to_come * last_change_of(*evidence.invader), 10 * way_left / step);
  } else if (!evidence.invader && way_left < far_to_go) {
    const double drift = std::abs(abundance.trend.drift.mean());
    if (drift < std::max(0.01, abundance.spread.mean())) return;
  }
  const double speeding_up = std::log(std::max(1.0, last / abundance.trend.changes[1].mean()));
  const double time_scale = quarter_steps(evidence) * std::min({1 / std::abs(last), 1 + to_come, 1 / speeding_up});
  concerns.add({.reason = still_moving(abundance, rises),
                .doubt = doubt,
                .burn_in = static_cast<double>(length.steps) + time_scales_to_settle * time_scale,
                .trend = last});
}

void add_drift_of_rate(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length) {
  const PooledEvidence::Rate& invader = *evidence.invader;
  const PooledTrend& trend = invader.trend;
  double doubt = 0;
  if (trend.steadiness() > steady && (is_one_run(invader) || trend.is_shared())) {
    const auto [first, middle, last] =
        std::array{trend.changes[0].mean(), trend.changes[1].mean(), trend.changes[2].mean()};
    // The residents' own drift is a concern of its own, so a rate that does not slow down counts for only so much.
    const double to_come = std::min(1e3, changes_to_come(middle, last));
    doubt = std::abs(first + 2 * middle + 3 * last) / 4 + 2 * to_come * std::abs(last);
  } else if (trend.is_shared() && trend.steadiness() > 2 / std::sqrt(static_cast<double>(evidence.replicates))) {
    doubt = std::abs(trend.drift.mean());
  }
  concerns.add(
      {.reason = "its rate is still drifting", .doubt = doubt, .burn_in = 4 * static_cast<double>(length.steps)});
}

std::string unfinished_period(const RunLength& length, double period) {
  return fmt::format("the {} measured steps are no whole number of periods of {:g} steps", length.measured(), period);
}

/// The quarters see through a cycle, so a mean that differs from theirs has a part of one in it.
void add_unfinished_cycle(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length) {
  constexpr double periods_to_hide_one = 32;
  const PooledEvidence::Rate& invader = *evidence.invader;
  const TimeScales& scales = evidence.first.scales;
  const auto measured = static_cast<double>(length.measured());
  const double excess = invader.excess.mean();
  const double runs = is_one_run(invader) ? 1 : static_cast<double>(evidence.replicates);
  const bool is_clear =
      std::abs(excess) > (runs >= 8 ? 5 * invader.excess.se() : 3 * invader.error.mean() / std::sqrt(runs));
  if (scales.fits_whole_periods(length.measured())) {
    concerns.add({.reason = "the measured steps hold an unfinished cycle, or the end of a transient",
                  .doubt = is_clear ? std::abs(excess) : 0,
                  .burn_in = static_cast<double>(length.steps),
                  .measured = measured * std::min(1e3, 40 * std::abs(excess / (invader.rate.mean() - excess)))});
  } else if (is_clear || measured < periods_to_hide_one * scales.period) {
    concerns.add({.reason = unfinished_period(length, scales.period), .doubt = std::abs(excess)});
  }
}

bool wanders(const PooledEvidence::Abundance& abundance) {
  return abundance.below_peak.mean() <= gone &&
         abundance.level.sd() > std::max(at_rest, share_of_spread * abundance.spread.mean()) &&
         abundance.trend.keeps_apart(abundance.level);
}

/// Replicates that differ by far more than any of them changes.
bool has_parted_for_good(const PooledTrend& trend, const Moments& means, const RunLength& length) {
  const double measured_share = static_cast<double>(length.measured()) / static_cast<double>(length.steps);
  return trend.drift.sd() < 0.1 * means.sd() * std::sqrt(measured_share);
}

/// One replicate hides the trend of a resident that wanders, but together they show it. Without a trend the resident
/// may be neutral, which does no harm unless the invader's rate wanders with it.
void add_wandering(Concerns& concerns, const PooledEvidence& evidence, const PooledEvidence::Abundance& abundance,
                   const RunLength& length) {
  concerns.is_rough = true;
  if (!abundance.trend.is_shared()) return;
  const double drift = abundance.trend.drift.mean();
  const bool rises = drift > 0;
  Concern concern{.reason = still_moving(abundance, rises),
                  .doubt = infinity,
                  .burn_in = static_cast<double>(length.steps) +
                             time_scales_to_settle * 2 * quarter_steps(evidence) / std::abs(drift),
                  .trend = drift / 2};
  if (evidence.invader && !rises) {
    const Moments& of_rate = evidence.invader->trend.drift;
    concern.doubt = (std::abs(of_rate.mean()) + 2 * of_rate.se()) / std::expm1(-drift);
  }
  concerns.add(concern);
}

void add_memory_of_replicates(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length) {
  const PooledEvidence::Rate& invader = *evidence.invader;
  if (!invader.trend.keeps_apart(invader.rate)) return;
  const auto measured = static_cast<double>(length.measured());
  const double mean = invader.rate.mean();
  const double nearest_zero = mean > 0 ? mean - invader.lowest : invader.highest - mean;
  if (10 * evidence.first.scales.memory < measured && has_parted_for_good(invader.trend, invader.rate, length)) {
    concerns.add(
        {.reason = fmt::format("the replicates settle in different states, where the rate is from {:.3g} to {:.3g}",
                               invader.lowest, invader.highest),
         .doubt = nearest_zero,
         .remedy = Concern::Remedy::none,
         .advice = "Give the residents initial abundances near the state that you mean"});
    return;
  }
  // Noise is stationary from the start, but residents are not.
  concerns.add({.reason = "the replicates stay apart for most of the run, so it holds too few independent stretches",
                .doubt = std::ranges::any_of(evidence.abundances, wanders) ? infinity : 3 * invader.rate.sd(),
                .burn_in = 16 * measured});
}

void add_memory_of_one_run(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length, double margin) {
  const PooledEvidence::Rate& invader = *evidence.invader;
  const double longer = 16 * static_cast<double>(length.measured());
  const Evidence& run = evidence.first;
  const auto widened_by = [&](double correlation) {
    const double independent = std::max(2.0, run.block_count * (1 - correlation) / (1 + correlation));
    return t_multiplier(independent - 1) * invader.error.mean() * std::sqrt(run.block_count / independent);
  };
  double widened = 0;
  // A short series shows less correlation than it has.
  if (const double seen = invader.correlation.mean(); seen > telling_correlation)
    widened = widened_by(std::min(0.9, seen + (1 + 3 * seen) / run.block_count));
  if (const double memories = run.block_steps / run.scales.memory; run.scales.is_random && memories < 30) {
    // The share of the variance that means of so few memories show, for an AR(1) process.
    const double shown = 1 + std::expm1(-0.8 * memories) / (0.8 * memories);
    widened = std::max(
        {widened, margin / std::sqrt(shown), memories < 4 ? widened_by(std::min(0.9, std::exp(-0.6 * memories))) : 0});
  }
  if (!run.scales.is_random) {
    // A cycle about as long as a block correlates the blocks, but then the quarters agree.
    widened = std::min(widened, t_multiplier(3) * invader.trend.error_of_quarters());
  }
  concerns.add({.reason = "the run holds too few independent stretches",
                .doubt = widened - margin,
                .measured = std::max(longer, 200 * run.scales.memory)});
}

}  // namespace

double Concerns::doubt() const {
  double sum = 0;
  for (const Concern& concern : list) sum += concern.doubt;
  return sum;
}

// Among equals, what no run mends comes first, and then what a run mends soonest.
const Concern& Concerns::leading() const {
  return *std::ranges::max_element(list, {}, [](const Concern& concern) {
    return std::tuple(concern.doubt, concern.remedy == Concern::Remedy::none, -concern.burn_in);
  });
}

void add_concerns_of_time(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length, double step) {
  const TimeScales& scales = evidence.first.scales;
  const auto steps = static_cast<double>(length.steps);
  const auto measured = static_cast<double>(length.measured());
  if (!scales.record.empty() && steps > std::max(1.0, std::ceil(scales.record_end))) {
    concerns.add(
        {.reason = fmt::format("the record of {} ends at t = {:g}, and its last value stands for the rest of the run",
                               scales.record, scales.record_end * step),
         .doubt = infinity});
  }
  if (std::isinf(scales.last_change)) {
    concerns.add({.reason = "the rates never stop changing with t, so there is no long run",
                  .doubt = infinity,
                  .remedy = Concern::Remedy::none,
                  .advice = "Put a parameter in the place of the trend, and sweep over it"});
  } else if (scales.record.empty() && scales.last_change > static_cast<double>(length.burn_in)) {
    concerns.add({.reason = fmt::format("the model changes for good at t = {:.4g}, after the burn-in",
                                        scales.last_change * step),
                  .doubt = infinity,
                  .burn_in = scales.last_change + std::max(1000.0, static_cast<double>(length.burn_in))});
  }
  if (4 * scales.period > steps && !scales.fits_whole_periods(length.measured())) {
    concerns.add({.reason = unfinished_period(length, scales.period), .doubt = infinity});
  }
  const double draws = measured * static_cast<double>(evidence.replicates);
  if (draws < fewest_rare_events * scales.rare_event_wait) {
    const double loss = evidence.invader
                            ? largest_log_loss / step + steps_to_recover * std::abs(evidence.invader->rate.mean())
                            : infinity;
    concerns.add(
        {.reason =
             fmt::format("an event that comes once in {:.3g} steps is too rare for this run", scales.rare_event_wait),
         .doubt =
             evidence.invader || scales.rare_event_wait < 10 * steps_to_recover ? loss / scales.rare_event_wait : 0,
         .measured = 3 * fewest_rare_events * scales.rare_event_wait / static_cast<double>(evidence.replicates)});
  }
  if (evidence.first.block_count == 0)
    concerns.add({.reason = "the run is too short to show whether it has settled", .doubt = infinity});
}

void add_concerns_of_drift(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length, double step,
                           double tolerance) {
  for (const PooledEvidence::Abundance& abundance : evidence.abundances) {
    if (drifts(abundance, tolerance)) {
      add_drift(concerns, evidence, abundance, length, step);
    } else if (abundance.below_peak.mean() > gone) {
      continue;
    } else if (abundance.spread.mean() > solver_reach * tolerance &&
               abundance.spread_rise.mean() > share_of_spread + 4 * abundance.spread_rise.se()) {
      concerns.add({.reason = fmt::format("the swings of {} are still growing", abundance.name),
                    .doubt = infinity,
                    .burn_in = static_cast<double>(length.steps) +
                               time_scales_to_settle * 2 * quarter_steps(evidence) / abundance.spread_rise.mean()});
    } else if (!evidence.first.scales.is_random) {
      concerns.is_rough |= abundance.trend.error_of_quarters() > 0.01;
    } else if (wanders(abundance) && !has_parted_for_good(abundance.trend, abundance.level, length)) {
      add_wandering(concerns, evidence, abundance, length);
    }
  }
}

void add_concerns_of_rate(Concerns& concerns, const PooledEvidence& evidence, const RunLength& length, double margin) {
  add_drift_of_rate(concerns, evidence, length);
  if (!length.is_tapered) add_unfinished_cycle(concerns, evidence, length);
  if (is_one_run(*evidence.invader)) return add_memory_of_one_run(concerns, evidence, length, margin);
  add_memory_of_replicates(concerns, evidence, length);
}

}  // namespace foodweb
