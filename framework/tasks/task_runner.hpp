#pragma once

#include "framework/studies/request.hpp"
#include "framework/tasks/checkpoint.hpp"
#include "framework/tasks/executor.hpp"

namespace foodweb {

/// Where and how a command's work is done. None of it changes the result.
class TaskRunner {
 public:
  /// The share done of the current piece of work, and of that the share that was read from a checkpoint.
  using Progress = std::function<void(const std::string& label, double done, double resumed)>;

  TaskRunner(Executor& executor, unsigned threads, Progress progress = {}, std::filesystem::path checkpoint = {});

  /// Opens the checkpoint, if there is one, and adds what the user should know of it to the result. `specifics` are the
  /// command's own settings.
  void begin(Result& result, const Request& request, const RunSettings& settings, const std::string& specifics);
  /// Whether the checkpoint is of a release that chose no lengths, whose work goes on as it began.
  [[nodiscard]] bool keeps_first_length() const { return keeps_first_length_; }
  /// Throws InputError or RunFailure at the first task that is fatal.
  void run(const std::string& label, std::size_t count, const std::function<TaskResult(std::size_t)>& compute,
           const std::function<void(std::size_t, const TaskResult&)>& consume);
  void share(std::vector<double>& numbers) { executor_.share(numbers); }

 private:
  Executor& executor_;
  unsigned threads_;
  Progress progress_;
  std::filesystem::path checkpoint_path_;
  std::optional<Checkpoint> checkpoint_;
  bool keeps_first_length_ = false;
};

}  // namespace foodweb
