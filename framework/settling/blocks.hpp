// Means of some series over the blocks of a run.
#pragma once

#include "framework/jit/frame.hpp"
#include "framework/settling/evidence.hpp"
#include "framework/settling/run_length.hpp"

namespace foodweb {

/// Blocks of one length that end with the run. Each weights its steps by sin², which leaves next to nothing of a cycle
/// that fits into it a few times, and nothing of one that fits exactly.
struct BlockLayout {
  /// Under a long period the blocks are whole periods, and reach back into the burn-in if they must.
  BlockLayout(const RunLength& length, double period);

  /// The same steps in four blocks.
  [[nodiscard]] BlockLayout in_quarters() const;
  /// The first step of a block.
  [[nodiscard]] std::int64_t start(std::size_t block) const;
  bool operator==(const BlockLayout&) const = default;

  std::int64_t end = 0;
  std::size_t count = 0;  // a multiple of 4
  double steps = 0;
  bool is_flat = false;  // a single period needs equal weights
};

class BlockMeans {
 public:
  struct Block {
    LaneValues mean{};
    LaneValues variance{};
  };
  struct Sums {
    LaneValues origin{}, first{}, second{};
  };

  BlockMeans(const BlockLayout& blocks, std::size_t series);

  /// Takes each series' value for this step. Returns whether that ended a block.
  bool add(std::int64_t step, const std::vector<const LaneValues*>& values);

  const BlockLayout layout;
  std::vector<std::vector<Block>> of_series;

 private:
  void open_block(const std::vector<const LaneValues*>& values);
  void close_block();

  std::vector<Sums> sums_;
  std::size_t block_ = 0;
  std::int64_t first_step_, next_start_;
  double weight_ = 0;
  /// The cosine and sine of the window's angle, and of what a step adds to it.
  double cosine_ = 0, sine_ = 0, step_cosine_ = 0, step_sine_ = 0;
};

/// A cycle about as long as a block can make the blocks creep, but not the quarters.
Trend trend_of(const std::vector<double>& blocks, const std::vector<double>& quarters);

/// These take one number for each block.
double mean_of(const std::vector<double>& blocks);
double error_of_mean(const std::vector<double>& blocks);
double serial_correlation(const std::vector<double>& blocks);

}  // namespace foodweb
