// Computes numbered tasks on threads.
#pragma once

#include <functional>

#include "framework/tasks/task_result.hpp"

namespace foodweb {

/// Numbered pieces of work. They may be computed anywhere and in any order, but are consumed one at a time and in
/// order, so that the result does not depend on who computed them.
struct Tasks {
  std::size_t first = 0;
  std::size_t end = 0;
  std::function<TaskResult(std::size_t)> compute;  // never throws
  std::function<void(std::size_t, const TaskResult&)> consume;
};

/// Shares tasks among the threads of this process. A cluster's executor shares them among several processes, which all
/// go through the same command; only the leader consumes.
class Executor {
 public:
  virtual ~Executor() = default;
  [[nodiscard]] virtual bool leads() const { return true; }
  virtual void run(const Tasks& tasks, unsigned threads);
  /// Gives every process the leader's numbers, so that all take the same decision on them.
  virtual void share(std::vector<double>& /*numbers*/) {}
};

/// The cores that this process may use, within its quota of CPU time.
unsigned available_threads();
/// Throws Error unless it is a number of threads that may be asked for.
unsigned checked_thread_count(std::int64_t threads);
/// Throws std::runtime_error if the system will not run so many threads at once. An executor calls it before its work.
void require_threads(unsigned threads);

}  // namespace foodweb
