#include "framework/experiments/recording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "foodweb/error.hpp"

namespace foodweb {

void Track::reserve(const Snapshot& snapshot, std::int64_t steps) {
  constexpr std::size_t most_bytes = std::size_t{2} << 30U;
  const std::size_t most_steps = most_bytes / (snapshot.slot_count * sizeof(LaneValues));
  if (static_cast<std::size_t>(steps) > most_steps) {
    throw Error(
        fmt::format("replay can record at most {} measured steps of this web (2 GB), not {}. Use fewer --steps and "
                    "more --replicates.",
                    most_steps, steps));
  }
  rows_.reserve(static_cast<std::size_t>(steps) * snapshot.slot_count);
}

void Track::add(const Frame& frame, const Snapshot& snapshot) {
  const LaneValues* first = frame.rows() + snapshot.first_slot;
  rows_.insert(rows_.end(), first, first + snapshot.slot_count);
}

void Track::load(std::size_t step, Frame& frame, const Snapshot& snapshot) const {
  std::copy_n(&rows_[step * snapshot.slot_count], snapshot.slot_count, frame.rows() + snapshot.first_slot);
}

}  // namespace foodweb
