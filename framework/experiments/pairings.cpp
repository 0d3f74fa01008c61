#include "framework/experiments/pairings.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

namespace foodweb {
namespace {

Pairings make_pairings(std::size_t steps, std::size_t count) {
  constexpr std::uint64_t golden_fraction = 0x9e3779b97f4a7c15;
  constexpr std::uint64_t silver_fraction = 0x6a09e667f3bcc909;
  Pairings all(count, std::vector<std::uint32_t>(steps));
  std::vector<std::uint32_t> order(steps);
  for (std::size_t k = 0; k < count; ++k) {
    std::iota(order.begin(), order.end(), 0);
    if (count == steps) {
      std::ranges::rotate_copy(order, order.begin() + static_cast<std::ptrdiff_t>(k), all[k].begin());
      continue;
    }
    std::ranges::sort(order, {},
                      [&](std::uint32_t step) { return step * golden_fraction + (k + 1) * silver_fraction; });
    for (std::uint32_t rank = 0; rank < steps; ++rank) all[k][order[rank]] = rank;
  }
  return all;
}

}  // namespace

std::shared_ptr<const Pairings> pairings(std::size_t steps, bool has_noise) {
  constexpr std::size_t fewest = 8;
  const std::size_t pairs = has_noise ? 8'000 : 200'000;
  const std::size_t count = std::min(steps, std::max(fewest, (pairs + steps - 1) / steps));
  static std::mutex mutex;
  static std::shared_ptr<const Pairings> latest;
  const std::lock_guard lock(mutex);
  if (!latest || latest->size() != count || latest->front().size() != steps) {
    latest = std::make_shared<const Pairings>(make_pairings(steps, count));
  }
  return latest;
}

}  // namespace foodweb
