#include "framework/studies/batches.hpp"

namespace foodweb {

std::size_t batch_count(const Simulator& simulator) {
  return (static_cast<std::size_t>(simulator.settings.replicates) + lane_count - 1) / lane_count;
}

Cases batch_of(const Simulator& simulator, std::size_t batch, const RunLength& length) {
  const auto constants = std::make_shared<const Constants>(resolve_constants(simulator.web));
  const std::size_t end = std::min((batch + 1) * lane_count, static_cast<std::size_t>(simulator.settings.replicates));
  Cases cases{.length = length};
  for (std::size_t replicate = batch * lane_count; replicate < end; ++replicate)
    cases.lanes.push_back({{}, constants, replicate});
  return cases;
}

}  // namespace foodweb
