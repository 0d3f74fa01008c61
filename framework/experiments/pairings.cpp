#include "framework/experiments/pairings.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

#include "framework/dynamics/forcing.hpp"
#include "framework/experiments/reach.hpp"

namespace foodweb {
namespace {

/// A prime, so that it keeps step with no usual period.
constexpr std::size_t long_run = 499;

struct PairingPlan {
  std::size_t steps = 0;
  std::size_t count = 0;
  std::size_t run = 1;
  bool operator==(const PairingPlan&) const = default;
};

bool is_forced(const Web& web) {
  if (std::ranges::any_of(web.series, [](const Series& series) { return series.mode != Series::Mode::resample; }))
    return true;
  for (std::size_t species = 0; species < web.species.size(); ++species) {
    if (reach(web, species, {}).all.contains(0)) return true;
  }
  return false;
}

PairingPlan plan_for(const Web& web, std::size_t steps) {
  constexpr std::size_t fewest = 8;
  const bool has_memory = web.states.size() > web.species.size() ||
                          std::ranges::count(web.quantities, Quantity::Kind::lag, &Quantity::kind) != 0;
  // The error of pairing noise averages out over the replicates. That of pairing a forcing does not.
  std::size_t pairs = !has_noise(web) ? 200'000 : has_memory && is_forced(web) ? 64'000 : 8'000;
  // Long runs sample fewer phases of a forcing, and in discrete time more of them cost little.
  if (!has_noise(web) && has_memory && web.discrete) pairs = 2'000'000;
  return {steps, std::min(steps, std::max(fewest, (pairs + steps - 1) / steps)), has_memory ? long_run : 1};
}

std::vector<std::uint32_t> permutation(const PairingPlan& plan, std::size_t number) {
  constexpr std::uint64_t golden_fraction = 0x9e3779b97f4a7c15;
  constexpr std::uint64_t silver_fraction = 0x6a09e667f3bcc909;
  std::vector<std::size_t> runs((plan.steps + plan.run - 1) / plan.run);
  std::iota(runs.begin(), runs.end(), 0);
  std::size_t turn = number;
  if (plan.count < plan.steps) {
    std::ranges::sort(runs, {},
                      [&](std::size_t run) { return run * golden_fraction + (number + 1) * silver_fraction; });
    turn = (((number + 1) * golden_fraction) >> 32U) * plan.steps >> 32U;
  }
  std::vector<std::uint32_t> partners(plan.steps);
  std::size_t partner = turn;
  for (const std::size_t run : runs) {
    for (std::size_t step = run * plan.run; step < std::min(plan.steps, (run + 1) * plan.run); ++step) {
      partners[step] = static_cast<std::uint32_t>(partner++ % plan.steps);
    }
  }
  return partners;
}

}  // namespace

std::shared_ptr<const Pairings> pairings(const Web& web, std::size_t steps) {
  const PairingPlan plan = plan_for(web, steps);
  static std::mutex mutex;
  static PairingPlan latest_plan;
  static std::shared_ptr<const Pairings> latest;
  const std::lock_guard lock(mutex);
  if (plan != latest_plan) {
    Pairings all;
    for (std::size_t number = 0; number < plan.count; ++number) all.push_back(permutation(plan, number));
    latest = std::make_shared<const Pairings>(std::move(all));
    latest_plan = plan;
  }
  return latest;
}

}  // namespace foodweb
