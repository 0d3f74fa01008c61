#pragma once

#include <map>

#include "framework/jit/frame.hpp"
#include "framework/kernels/context.hpp"

namespace foodweb {

/// A community's snapshots at the start of each measured step.
class Track {
 public:
  /// Throws Error if that many steps would not fit in memory.
  void reserve(const Snapshot& snapshot, std::int64_t steps);
  void add(const Frame& frame, const Snapshot& snapshot);
  void load(std::size_t step, Frame& frame, const Snapshot& snapshot) const;
  /// Loads only some of the snapshot's slots, and starts to fetch them for a step that comes `soon`.
  void play(std::size_t step, std::size_t soon, Frame& frame, const Snapshot& snapshot,
            const std::vector<std::size_t>& slots) const;
  /// The recorded value of one of the snapshot's slots.
  [[nodiscard]] const LaneValues& at(std::size_t step, const Snapshot& snapshot, Expr slot) const {
    return rows_[step * snapshot.slot_count + slot.index() - snapshot.first_slot];
  }

 private:
  std::vector<LaneValues> rows_;
};

/// What a replay needs of the free run.
struct Recording {
  Track community;
  Track copy;  // with the invader at its density, if that is positive
  /// A rare invader's stages and lags when the measuring began.
  std::vector<LaneValues> invader_shares;
  std::map<QuantityId, std::vector<LaneValues>> invader_lags;
};

}  // namespace foodweb
