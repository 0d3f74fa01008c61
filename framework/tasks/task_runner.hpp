// Where and how a command's work is done. None of it changes the result.
#pragma once

#include <atomic>

#include "framework/tasks/checkpoint.hpp"
#include "framework/tasks/executor.hpp"

namespace foodweb {

class TaskRunner {
 public:
  /// The share done of the current piece of work, and of that the share that was read from a checkpoint.
  using Progress = std::function<void(const std::string& label, double done, double resumed)>;

  TaskRunner(Executor& executor, unsigned threads, Progress progress = {}, std::filesystem::path checkpoint = {},
             const std::atomic<bool>* cancel = nullptr)
      : executor_(executor),
        threads_(threads),
        progress_(std::move(progress)),
        checkpoint_path_(std::move(checkpoint)),
        cancel_(cancel) {}

  [[nodiscard]] bool has_checkpoint() const { return !checkpoint_path_.empty(); }
  /// Returns Checkpoint::stored, or nothing in a process that does not lead.
  Checkpoint::Identity open_checkpoint(const Checkpoint::Identity& identity,
                                       const Checkpoint::Identity& circumstances) {
    return executor_.leads() ? checkpoint_.emplace(checkpoint_path_, identity, circumstances).stored()
                             : Checkpoint::Identity();
  }
  /// Throws InputError or RunFailure at the first task that is fatal, and Cancelled once that is asked for.
  void run(const std::string& label, std::size_t count, const std::function<TaskResult(std::size_t)>& compute,
           const std::function<void(std::size_t, const TaskResult&)>& consume);
  void share(std::vector<double>& numbers) { executor_.share(numbers); }

 private:
  Executor& executor_;
  unsigned threads_;
  Progress progress_;
  std::filesystem::path checkpoint_path_;
  const std::atomic<bool>* cancel_;
  std::optional<Checkpoint> checkpoint_;
};

}  // namespace foodweb
