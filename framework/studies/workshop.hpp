#pragma once

#include "framework/studies/checkpoint.hpp"
#include "framework/studies/executor.hpp"
#include "framework/studies/request.hpp"

namespace foodweb {

/// Where and how a command's work is done. None of it changes the result.
class Workshop {
 public:
  /// The share done of the current piece of work, and of that the share that was read from a checkpoint.
  using Progress = std::function<void(const std::string& label, double done, double resumed)>;

  Workshop(Executor& executor, unsigned threads, Progress progress = {}, std::filesystem::path checkpoint = {});

  /// Opens the checkpoint, if there is one. `specifics` are the command's own settings.
  void begin(const Result& result, const Request& request, const std::string& specifics);
  /// Throws InputError or RunFailure at the first task that is fatal.
  void run(const std::string& label, std::size_t count, const std::function<Findings(std::size_t)>& compute,
           const std::function<void(std::size_t, const Findings&)>& consume);
  void share(std::vector<double>& numbers) { executor_.share(numbers); }

 private:
  Executor& executor_;
  unsigned threads_;
  Progress progress_;
  std::filesystem::path checkpoint_path_;
  std::optional<Checkpoint> checkpoint_;
};

}  // namespace foodweb
