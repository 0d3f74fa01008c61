#include "framework/settling/assessment.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace foodweb {
namespace {

/// As shares of the rate.
constexpr double telling_bias = 0.1;
constexpr double wanted_accuracy = 1e-4;
constexpr double wanted_error_without_noise = 1e-3;
/// In standard errors. A run without noise whose length is foodweb's own choice has no allowance of false verdicts.
constexpr double clear_without_noise = 4.5;
constexpr double marginal = 6;

using Ending = OtherStart::Ending;

bool changes_sign(const RateInterval& interval, const OtherStart& other) {
  return other.ending == Ending::elsewhere &&
         (interval.rate + other.shift) * std::copysign(1, interval.rate) <= 2 * other.error;
}

std::string other_rates(const std::optional<RateInterval>& interval, const std::array<OtherStart, 2>& starts) {
  std::vector<std::string> rates;
  for (const OtherStart& other : starts) {
    if (!interval || other.ending != Ending::elsewhere) continue;
    const std::string rate = fmt::format("{:.3g}", interval->rate + other.shift);
    if (rate != fmt::format("{:.3g}", interval->rate) && (rates.empty() || rates[0] != rate)) rates.push_back(rate);
  }
  return rates.empty() ? "" : fmt::format(", where the rate is {}", fmt::join(rates, " or "));
}

void examine_nudges(Assessment& assessment, Concerns& concerns, const Evidence& run, const RunLength& length,
                    const std::optional<RateInterval>& interval) {
  const auto count = [&](Ending ending) { return std::ranges::count(run.nudged, ending, &OtherStart::ending); };
  if (count(Ending::unsettled) > 0) {
    concerns.add({.reason = "a slight nudge to the residents sets off a drift that has not ended",
                  .doubt = infinity,
                  .remedy = Concern::Remedy::longer_run,
                  .advice = "Give the residents other initial abundances"});
    concerns.list.back().burn_in = 16 * static_cast<double>(length.steps);
    return;
  }
  if (count(Ending::elsewhere) == 0) return;
  const bool is_in_doubt = !interval || std::ranges::any_of(run.nudged, [&](const OtherStart& other) {
    return changes_sign(*interval, other);
  });
  const std::string rates = other_rates(interval, run.nudged);
  if (!run.do_nudges_part) assessment.nudge = run.nudged[0].ending == Ending::elsewhere ? 1 : -1;
  const Concern concern{
      .reason = run.do_nudges_part
                    ? "the residents sit on a saddle, and a nudge sends them to one of two other states" + rates
                    : "the residents sit on an unstable state, and a nudge sends them to another" + rates,
      .doubt = infinity,
      .remedy = run.do_nudges_part ? Concern::Remedy::none : Concern::Remedy::nudge,
      .advice = "Give the residents initial abundances near the state that you mean"};
  if (is_in_doubt) return concerns.add(concern);
  assessment.bias = concern;
}

void examine_displacements(Assessment& assessment, const Evidence& run, const RateInterval& interval) {
  const auto any = [&](auto test) { return std::ranges::any_of(run.displaced, test); };
  const bool differs = any([&](const OtherStart& other) {
    return other.ending == Ending::elsewhere && std::abs(other.shift) > telling_bias * std::abs(interval.rate) +
                                                                            clear_without_noise * other.error +
                                                                            interval.margin;
  });
  if (!differs) return;
  const bool flips = any([&](const OtherStart& other) { return changes_sign(interval, other); });
  assessment.remarks.push_back(
      {flips ? Message::Level::warning : Message::Level::note,
       fmt::format("depends on where the residents start: from ten times or a tenth of their initial abundances they "
                   "settle elsewhere{}",
                   other_rates(interval, run.displaced))});
}

Verdict plain_verdict(const RateInterval& interval) {
  Verdict verdict{.rate = interval.rate, .se = interval.se};
  if (interval.rate > interval.margin) verdict.kind = Verdict::Kind::can_invade;
  if (interval.rate < -interval.margin) verdict.kind = Verdict::Kind::cannot_invade;
  if (verdict.kind == Verdict::Kind::too_close) verdict.reason = "the rate is within its error of zero";
  return verdict;
}

/// Batch means take a cycle for sampling error, where the blocks see through it.
RateInterval without_cycles(const PooledEvidence& evidence, const RateInterval& interval, double resolution) {
  const PooledEvidence::Rate& invader = *evidence.invader;
  const Evidence& run = evidence.first;
  if (invader.rate.sd() > 0 || run.block_count == 0) return interval;
  RateInterval sharp{interval.rate, invader.error.mean(), t_multiplier(run.block_count - 1) * invader.error.mean()};
  // The seasons of a record have no declared period, and may be longer than a block.
  if (const double error = invader.trend.error_of_quarters();
      !run.scales.record.empty() && !run.scales.is_random && 3 * error < sharp.se)
    sharp = {interval.rate, error, t_multiplier(3) * error};
  sharp.margin = std::max(sharp.margin, resolution);
  return 3 * sharp.se < interval.se ? sharp : interval;
}

void weigh(Assessment& assessment, Concerns& concerns, const PooledEvidence& evidence, const AssessedRun& run,
           RateInterval interval) {
  const bool is_random = evidence.first.scales.is_random;
  const double resolution = evidence.invader->resolution;
  const double size = std::abs(interval.rate);
  interval.margin = std::max(interval.margin, resolution);
  if (!is_random && run.length.is_tapered)
    interval.margin = std::max(interval.margin, clear_without_noise * interval.se);
  const RateInterval sharp = without_cycles(evidence, interval, resolution);
  if (std::isfinite(size) && evidence.first.block_count > 0)
    add_concerns_of_rate(concerns, evidence, run.length, sharp.margin);

  const double doubt = concerns.doubt();
  const bool is_biased = doubt > std::max(telling_bias * size, sharp.margin);
  if (size <= interval.margin && !is_biased) interval = sharp;
  assessment.verdict = plain_verdict(interval);
  if (size > interval.margin ? !(size - doubt > sharp.margin) : is_biased) {
    assessment.obstacle = concerns.leading();
  } else if (is_biased && !assessment.bias) {
    assessment.bias = concerns.leading();
  }
  const double sampling_error = is_random ? sharp.se : 0;
  assessment.is_rough |= doubt > std::max({wanted_accuracy * size, resolution, sampling_error / 2});
  assessment.is_rough |= !is_random && interval.se > std::max(wanted_error_without_noise * size, resolution);
  assessment.is_marginal = is_random && size < marginal * interval.se;
}

}  // namespace

Assessment assess(const PooledEvidence& evidence, const AssessedRun& run, std::optional<RateInterval> interval) {
  Assessment assessment;
  if (interval)
    assessment.verdict = plain_verdict({interval->rate, interval->se, std::max(interval->margin, run.resolution)});
  if (evidence.replicates == 0) return assessment;
  if (!evidence.invader) interval.reset();

  assessment.has_invader = interval.has_value();

  Concerns concerns;
  add_concerns_of_time(concerns, evidence, run.length, run.step);
  add_concerns_of_drift(concerns, evidence, run.length, run.step, run.tolerance);
  if (!std::isinf(concerns.doubt())) examine_nudges(assessment, concerns, evidence.first, run.length, interval);
  // Cohorts that never mix keep the stages' shares apart, so only a change in the rate itself counts.
  const OtherStart& restaged = evidence.first.restaged;
  if (interval && std::abs(restaged.shift) > 6 * restaged.error && changes_sign(*interval, restaged)) {
    concerns.add(
        {.reason = fmt::format("its rate depends on the stage that it starts in, and is {:.3g} if it starts in all",
                               interval->rate + restaged.shift),
         .doubt = infinity,
         .remedy = Concern::Remedy::none,
         .advice = "Give each stage in which it can arrive an initial abundance"});
  }
  assessment.is_rough = concerns.is_rough;
  if (interval) {
    weigh(assessment, concerns, evidence, run, *interval);
  } else if (std::isinf(concerns.doubt())) {
    assessment.obstacle = concerns.leading();
  }
  if (interval && !assessment.obstacle) examine_displacements(assessment, evidence.first, *interval);
  if (assessment.obstacle) {
    assessment.verdict.kind = Verdict::Kind::too_close;
    assessment.verdict.reason = assessment.obstacle->reason;
    assessment.verdict.withheld = true;
  }
  return assessment;
}

}  // namespace foodweb
