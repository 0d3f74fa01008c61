#include "framework/experiments/pairings.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numbers>
#include <numeric>

#include "framework/dynamics/environment.hpp"
#include "framework/settling/drivers.hpp"

namespace foodweb {
namespace {

/// A prime, so that it keeps step with no usual period.
constexpr std::size_t long_run = 499;
/// Enough for a season that takes a twentieth of a step.
constexpr std::size_t fewest_leads = 250;

/// How many pairs are sampled. Long runs meet fewer phases of a forcing, so some webs with memory get `more`.
struct SampleSize {
  std::size_t usual, more;
};
/// The error of pairing noise averages out over the replicates. That of pairing a forcing does not, so it gets more.
constexpr SampleSize with_noise{8'000, 64'000};
/// There are no replicates to average over. Discrete time gets more, as its pairs cost little.
constexpr SampleSize without_noise{200'000, 2'000'000};

struct PairingPlan {
  std::size_t steps = 0;
  std::size_t count = 0;
  std::size_t run = 1;
  bool is_shifted = false;  // each order only shifts the steps, and together they make all pairs
  bool of_moments = false;
  bool operator==(const PairingPlan&) const = default;
};

bool is_forced(const Web& web) {
  if (std::ranges::any_of(web.series, [](const Series& series) { return series.mode != Series::Mode::resample; }))
    return true;
  return find_drivers(web, {}, {}).quantities.contains(time_quantity);
}

std::size_t prime_above(std::size_t number) {
  ++number;
  for (std::size_t divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) return prime_above(number);
  }
  return number;
}

PairingPlan plan_for(const Web& web, std::size_t steps, bool of_moments) {
  constexpr std::size_t fewest = 8;
  const bool has_memory = web.states.size() > web.species.size() ||
                          std::ranges::count(web.quantities, Quantity::Kind::lag, &Quantity::kind) != 0;
  const SampleSize size = has_noise(web) ? with_noise : without_noise;
  const std::size_t pairs = has_memory && (has_noise(web) ? is_forced(web) : web.discrete) ? size.more : size.usual;
  const std::size_t count = std::max(fewest, (pairs + steps - 1) / steps);
  if (count < steps) return {steps, count, has_memory ? long_run : 1, false, of_moments};
  // A prime number of equal shifts puts each at another moment of a step.
  return {steps, of_moments ? prime_above(std::max(steps, fewest_leads)) : steps, 1, true, of_moments};
}

/// In steps, and never a whole number of them.
double shift_of(const PairingPlan& plan, std::size_t number) {
  return (static_cast<double>(number) + 1 / std::numbers::phi) * static_cast<double>(plan.steps) /
         static_cast<double>(plan.count);
}

/// In each stretch, the leads of all the orders are evenly spaced.
std::vector<double> leads_of(const PairingPlan& plan, std::size_t number) {
  if (plan.is_shifted) return {std::fmod(shift_of(plan, number), 1)};
  std::vector<double> leads((fewest_leads + plan.count - 1) / plan.count);
  for (std::size_t stretch = 0; stretch < leads.size(); ++stretch) {
    const double part = std::fmod(0.5 + static_cast<double>(stretch) * std::numbers::phi, 1);
    leads[stretch] = (static_cast<double>(number) + part) / static_cast<double>(plan.count);
  }
  return leads;
}

std::vector<std::uint32_t> permutation(const PairingPlan& plan, std::size_t number) {
  constexpr std::uint64_t golden_fraction = 0x9e3779b97f4a7c15;
  constexpr std::uint64_t silver_fraction = 0x6a09e667f3bcc909;
  std::vector<std::size_t> runs((plan.steps + plan.run - 1) / plan.run);
  std::iota(runs.begin(), runs.end(), 0);
  auto turn = static_cast<std::size_t>(shift_of(plan, number));
  if (!plan.is_shifted) {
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

std::shared_ptr<const Pairings> pairings(const Web& web, std::size_t steps, bool of_moments) {
  const PairingPlan plan = plan_for(web, steps, of_moments);
  static std::mutex mutex;
  static PairingPlan latest_plan;
  static std::shared_ptr<const Pairings> latest;
  const std::lock_guard lock(mutex);
  if (plan != latest_plan) {
    Pairings all;
    for (std::size_t number = 0; number < plan.count; ++number) {
      all.orders.push_back(permutation(plan, number));
      if (of_moments) all.leads.push_back(leads_of(plan, number));
    }
    latest = std::make_shared<const Pairings>(std::move(all));
    latest_plan = plan;
  }
  return latest;
}

}  // namespace foodweb
