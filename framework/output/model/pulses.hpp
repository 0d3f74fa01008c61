// The web's pulses, with those that keep the same times joined into one.
#pragma once

#include <algorithm>
#include <iterator>
#include <map>
#include <vector>

#include "dsl/web.hpp"

namespace foodweb::output {

inline std::vector<Pulse> simultaneous_pulses(const Web& web) {
  std::vector<Pulse> joined;
  std::map<std::pair<std::int64_t, std::int64_t>, std::size_t> positions;
  for (const Pulse& pulse : web.pulses) {
    const auto [entry, fresh] = positions.try_emplace({pulse.period, pulse.offset}, joined.size());
    if (fresh) joined.push_back({pulse.period, pulse.offset});
    std::ranges::copy(pulse.assignments, std::back_inserter(joined[entry->second].assignments));
  }
  return joined;
}

}  // namespace foodweb::output
