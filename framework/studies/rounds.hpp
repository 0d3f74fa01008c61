// The numbered tasks of one round of runs.
#pragma once

#include <vector>

#include "framework/settling/run_length.hpp"

namespace foodweb {

/// One point's call of the scheme for one subject, at one length.
struct PlannedRun {
  std::size_t group = 0;
  std::size_t point = 0;
  std::size_t subject = 0;
  RunLength length;
  bool may_share_lanes = false;  // with other subjects
};

/// Points whose runs are alike queue for the lanes together, replicate by replicate. The order of the tasks is part of
/// the checkpoint format.
class Round {
 public:
  /// Points with one web, one length and the same subjects.
  struct Queue {
    std::size_t group = 0;
    RunLength length;
    std::vector<std::size_t> subjects;
    std::vector<std::size_t> points;
    std::size_t replicates = 1;
    std::size_t first_task = 0;
    /// All cases of one subject come before those of the next, and a batch may hold several subjects.
    bool shares_lanes = false;
  };
  /// One batch, or the part of it that is for one subject.
  struct Task {
    const Queue& queue;
    std::size_t subject;
    std::size_t first_case;
    std::size_t size;

    [[nodiscard]] std::size_t point(std::size_t lane) const {
      return queue.points[(first_case + lane) / queue.replicates];
    }
    [[nodiscard]] std::size_t replicate(std::size_t lane) const { return (first_case + lane) % queue.replicates; }
  };

  /// The runs come point by point. `replicates` has an entry for each group.
  Round(const std::vector<PlannedRun>& runs, const std::vector<std::size_t>& replicates);

  [[nodiscard]] std::size_t task_count() const { return task_count_; }
  /// One, unless its queue shares lanes.
  [[nodiscard]] std::vector<Task> parts_of_task(std::size_t number) const;

 private:
  std::vector<Queue> queues_;
  std::size_t task_count_ = 0;
};

/// For passing runs between processes.
std::vector<double> as_numbers(const std::vector<PlannedRun>& runs);
std::vector<PlannedRun> from_numbers(const std::vector<double>& numbers);

}  // namespace foodweb
