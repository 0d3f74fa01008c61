#include "framework/experiments/recording.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include <algorithm>

#include "foodweb/error.hpp"

namespace foodweb {

Trajectory::Trajectory(const StateSlots& slots, std::int64_t steps) {
  constexpr std::size_t most_bytes = std::size_t{2} << 30U;
  const std::size_t most_steps = most_bytes / (slots.slot_count * sizeof(LaneValues));
  if (static_cast<std::size_t>(steps) > most_steps) {
    throw Error(
        fmt::format("replay can record at most {} measured steps of this web (2 GB), not {}. Use fewer --steps and "
                    "more --replicates.",
                    most_steps, steps));
  }
  rows_.reserve(static_cast<std::size_t>(steps) * slots.slot_count);
#ifdef MADV_HUGEPAGE
  // Re-pairing jumps all over a long recording, which small pages make slow. It does no harm if this is declined.
  constexpr std::size_t page = 4096;
  void* start = rows_.data();
  std::size_t bytes = rows_.capacity() * sizeof(LaneValues);
  if (std::align(page, page, start, bytes) != nullptr) madvise(start, bytes / page * page, MADV_HUGEPAGE);
#endif
}

void Trajectory::add(const Frame& frame, const StateSlots& slots) {
  const LaneValues* first = frame.rows() + slots.first_slot;
  rows_.insert(rows_.end(), first, first + slots.slot_count);
}

void Trajectory::load(std::size_t step, Frame& frame, const StateSlots& slots) const {
  std::copy_n(&rows_[step * slots.slot_count], slots.slot_count, frame.rows() + slots.first_slot);
}

void Trajectory::play(std::size_t step, std::size_t soon, Frame& frame, const StateSlots& slots,
                      const std::vector<std::size_t>& needed) const {
  constexpr std::size_t doubles_in_cache_line = 8;
  for (const std::size_t slot : needed) {
    const std::size_t offset = slot - slots.first_slot;
    const LaneValues& later = rows_[soon * slots.slot_count + offset];
    for (std::size_t lane = 0; lane < lane_count; lane += doubles_in_cache_line) __builtin_prefetch(&later[lane]);
    frame.rows()[slot] = rows_[step * slots.slot_count + offset];
  }
}

}  // namespace foodweb
