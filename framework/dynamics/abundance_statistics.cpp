#include "framework/dynamics/abundance_statistics.hpp"

#include <cmath>
#include <numbers>

#include "framework/dynamics/pulses.hpp"

namespace foodweb {
namespace {

constexpr double crashed = 1e-280;

}  // namespace

AbundanceStatistics::AbundanceStatistics(KernelBuilder& builder, Community& community, const Rescaling& rescaling,
                                         bool keeps_log_growth)
    : builder_(builder), rescaling_(rescaling) {
  for (const std::size_t index : community.present) {
    Counts& of = species_[index] = {community.abundance(index), rescaling.shift(index)};
    for (Expr* slot :
         {&of.total, &of.first, &of.first_shift, &of.last, &of.last_shift, &of.previous, &of.has_crashed, &of.refill})
      *slot = builder.slots.add();
    if (keeps_log_growth) of.log_growth = builder.slots.add();
    of.is_introduced = community.lowering().is_any_due(introductions(builder, builder.web.species[index]));
    of.is_pulsed = community.lowering().is_any_due(repeating_pulses(builder.web, builder.web.species[index]));
    if (!of.is_introduced.is(0)) of.log_introduced = builder.slots.add();
  }
}

Routine AbundanceStatistics::count() const {
  Routine routine;
  for (const auto& [index, of] : species_) {
    routine.set(of.total, of.total + of.abundance);
    routine.set(of.first, blend(of.first > 0, of.first, of.abundance));
    routine.set(of.first_shift, blend(of.first > 0, of.first_shift, of.shift));
    routine.set(of.last, blend(of.abundance > 0, of.abundance, of.last));
    routine.set(of.last_shift, blend(of.abundance > 0, of.shift, of.last_shift));
    if (!of.log_growth.empty()) {
      const Expr change = apply(Op::log, of.abundance / of.last) + (of.shift - of.last_shift) * std::numbers::ln2;
      routine.set(of.log_growth, of.log_growth + blend((of.last > 0) && (of.abundance > 0), change, builder_.zero()));
    }
    if (!builder_.web.discrete || !of.is_pulsed.is(0)) routine.set(of.previous, of.abundance);
    if (builder_.web.discrete) continue;
    routine.set(of.has_crashed,
                blend((of.previous >= crashed) && (of.abundance < crashed), of.previous, of.has_crashed));
  }
  return routine;
}

Routine AbundanceStatistics::discount_introductions() const {
  Routine routine;
  for (const auto& [index, of] : species_) {
    if (of.log_introduced.empty()) continue;
    const Expr applies = of.is_introduced && (of.last > 0) && (of.abundance > 0);
    const Expr shift = rescaling_.shift_after_supply(index);
    const Expr change = apply(Op::log, of.abundance / of.last) + (shift - of.last_shift) * std::numbers::ln2;
    routine.set(of.log_introduced, of.log_introduced + blend(applies, change, builder_.zero()));
    routine.set(of.last, blend(applies, of.abundance, of.last));
    routine.set(of.last_shift, blend(applies, shift, of.last_shift));
  }
  return routine;
}

Routine AbundanceStatistics::note_refills() const {
  Routine routine;
  for (const auto& [index, of] : species_) {
    routine.set(of.refill,
                blend(of.is_pulsed, blend(of.abundance > of.previous, of.abundance, builder_.zero()), of.refill));
  }
  return routine;
}

void AbundanceStatistics::restart(Frame& frame) const {
  for (const auto& [index, of] : species_) {
    for (const Expr slot : {of.total, of.first, of.last}) frame[slot].fill(0);
    if (!of.log_introduced.empty()) frame[of.log_introduced].fill(0);
  }
}

double AbundanceStatistics::log_change(const Frame& frame, std::size_t lane, std::size_t species) const {
  const Counts& of = species_.at(species);
  if (frame[of.first][lane] == 0) return 0;
  return std::log(frame[of.last][lane]) - std::log(frame[of.first][lane]) +
         (frame[of.last_shift][lane] - frame[of.first_shift][lane]) * std::numbers::ln2 -
         (of.log_introduced.empty() ? 0 : frame[of.log_introduced][lane]);
}

}  // namespace foodweb
