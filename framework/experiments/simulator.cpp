#include "framework/experiments/simulator.hpp"

#include <fmt/format.h>

#include "foodweb/error.hpp"

namespace foodweb {
namespace {

[[noreturn]] void explain(const Web& web, std::size_t invader, const std::set<QuantityId>& open,
                          const std::set<std::size_t>& absent, const std::set<QuantityId>& replaceable) {
  const Species& species = web.species[invader];
  Context context(web, open);
  Community community(context, absent);
  try {
    Passenger(context, invader, community.world().inputs(), {}, Passenger::Lags::of_surroundings).rules();
  } catch (const NoRareLimit&) {
    throw InputError(describe_at(
        web.source, web.quantities[species.quantity].span, "error",
        fmt::format("{} gains even when there is none of it, so it has no growth rate at vanishing density",
                    species.name),
        "For a species that is supplied from outside, set invader_density to the density at which it invades: add\n"
        "    run { invader_density = 1 }\nor use --invader-density 1."));
  }
  for (const QuantityId id : replaceable) {
    const Quantity& quantity = web.quantities[id];
    if (quantity.kind != Quantity::Kind::let || !vanishes(community.world().value(id))) continue;
    throw InputError(describe_at(
        web.source, quantity.span, "error",
        fmt::format("{} cannot be held while {} invades, as it shrinks to zero with {}", quantity.name, species.name,
                    species.name),
        "Put a per-capita quantity in the channel: one that does not have the invader's abundance as a factor."));
  }
  throw Error(
      fmt::format("with its channels held, {} gains even when there is none of it; set invader_density", species.name));
}

}  // namespace

Simulator::Simulator(Web checked, const RunSettings& run, std::set<std::size_t> removed_species,
                     std::set<QuantityId> open_parameters)
    : web(std::move(checked)), settings(run), removed(std::move(removed_species)), open(std::move(open_parameters)) {}

template <class Compiled>
const Compiled& Simulator::find_or_compile(Cache<Compiled>& cache, const typename Compiled::Shape& shape,
                                           const std::set<QuantityId>& replaceable) const {
  std::unique_lock cache_lock(mutex_);
  Entry<Compiled>& entry = cache[shape];
  cache_lock.unlock();
  const std::lock_guard entry_lock(entry.mutex);
  try {
    if (!entry.kernel) entry.kernel.emplace(web, shape, settings.numerics);
  } catch (const NoRareLimit& failure) {
    explain(web, failure.species, shape.open, shape.absent, replaceable);
  }
  return *entry.kernel;
}

const CommunityKernel& Simulator::kernel(const CommunityKernel::Shape& shape) const {
  return find_or_compile(communities_, shape, shape.holdable);
}

const ReplayKernel& Simulator::kernel(const ReplayKernel::Shape& shape) const {
  return find_or_compile(replays_, shape, shape.quantities);
}

std::vector<std::size_t> Simulator::guild() const {
  std::vector<std::size_t> members = web.guild;
  std::erase_if(members, [&](std::size_t species) { return removed.contains(species); });
  return members;
}

}  // namespace foodweb
