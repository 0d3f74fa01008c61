// What the runner and the library each do in their own way.
#pragma once

#include <iosfwd>

#include "framework/tasks/task_runner.hpp"

namespace foodweb {

struct Client {
  using Writer = std::function<void(std::ostream&)>;

  Executor& executor;
  /// Takes a result that goes to no file.
  std::function<void(const Writer&)> print;
  std::function<void(const std::vector<Message>&)> tell;
  TaskRunner::Progress progress;
  const std::atomic<bool>* cancel = nullptr;
  bool prints_to_terminal = false;
};

}  // namespace foodweb
