#include "framework/studies/batches.hpp"

namespace foodweb {

std::size_t batch_count(const CompiledWeb& compiled) {
  return (static_cast<std::size_t>(compiled.settings.replicates) + lane_count - 1) / lane_count;
}

Cases batch_of(const CompiledWeb& compiled, std::size_t batch, const RunLength& length) {
  const auto constants = std::make_shared<const Constants>(resolve_constants(compiled.web));
  const std::size_t end = std::min((batch + 1) * lane_count, static_cast<std::size_t>(compiled.settings.replicates));
  Cases cases{.length = length};
  for (std::size_t replicate = batch * lane_count; replicate < end; ++replicate)
    cases.lanes.push_back({{}, constants, replicate});
  return cases;
}

}  // namespace foodweb
