#include "framework/tasks/task_runner.hpp"

#include "foodweb/error.hpp"

namespace foodweb {

void TaskRunner::run(const std::string& label, std::size_t count, const std::function<TaskResult(std::size_t)>& compute,
                     const std::function<void(std::size_t, const TaskResult&)>& consume) {
  Tasks tasks{.end = count};
  for (; checkpoint_ && tasks.first < count; ++tasks.first) {
    const std::optional<TaskResult> stored = checkpoint_->next();
    if (!stored) break;
    consume(tasks.first, *stored);
  }
  const auto show = [&](std::size_t done) {
    const auto share = [&](std::size_t part) { return static_cast<double>(part) / static_cast<double>(count); };
    if (progress_ && count > 0) progress_(label, share(done), share(tasks.first));
  };
  show(tasks.first);
  tasks.compute = [&](std::size_t index) {
    try {
      return compute(index);
    } catch (...) {
      return TaskResult{.fatal = current_failure()};
    }
  };
  tasks.consume = [&](std::size_t index, const TaskResult& task_result) {
    if (cancel_ != nullptr && *cancel_) throw Cancelled();
    if (task_result.fatal.is_input_at_fault) throw InputError(task_result.fatal.message);
    if (!task_result.fatal.message.empty()) throw RunFailure(task_result.fatal.message);
    if (checkpoint_) checkpoint_->append(task_result);
    consume(index, task_result);
    show(index + 1);
  };
  executor_.run(tasks, threads_);
}

}  // namespace foodweb
