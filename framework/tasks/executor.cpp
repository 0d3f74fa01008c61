#include "framework/tasks/executor.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <list>
#include <mutex>
#include <system_error>

#include "foodweb/error.hpp"
#include "framework/platform/cpu_quota.hpp"
#include "framework/tasks/joining_thread.hpp"

namespace foodweb {
namespace {

constexpr unsigned most_threads = 1024;

unsigned visible_cores() { return static_cast<unsigned>(tbb::info::default_concurrency()); }

}  // namespace

void Executor::run(const Tasks& tasks, unsigned threads) {
  require_threads(threads);
  // Room for the other threads to go on while one is held up by a slow task.
  constexpr std::size_t tasks_in_flight_per_thread = 16;
  using Done = std::pair<std::size_t, TaskResult>;
  std::size_t next = tasks.first;
  // An exception that passed through the pipeline would leak the results in flight.
  std::exception_ptr failure;
  std::atomic<bool> has_failed = false;
  const auto hand_out = [&](tbb::flow_control& control) {
    if (next >= tasks.end || has_failed) control.stop();
    return next++;
  };
  const auto compute = [&](std::size_t index) { return Done{index, has_failed ? TaskResult{} : tasks.compute(index)}; };
  const auto consume = [&](const Done& done) {
    try {
      if (!has_failed) tasks.consume(done.first, done.second);
    } catch (...) {
      failure = std::current_exception();
      has_failed = true;
    }
  };
  const tbb::global_control allowance(tbb::global_control::max_allowed_parallelism, std::max(threads, visible_cores()));
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    tbb::parallel_pipeline(tasks_in_flight_per_thread * threads,
                           tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, hand_out) &
                               tbb::make_filter<std::size_t, Done>(tbb::filter_mode::parallel, compute) &
                               tbb::make_filter<Done, void>(tbb::filter_mode::serial_in_order, consume));
  });
  if (failure) std::rethrow_exception(failure);
}

unsigned available_threads() {
  // oneTBB heeds the quota only from its version 2022.3.
  const double cores = std::min(visible_cores(), most_threads);
  return static_cast<unsigned>(std::min(cores, std::ceil(cpu_quota().value_or(cores))));
}

unsigned checked_thread_count(std::int64_t threads) {
  if (threads < 1 || threads > most_threads) throw Error(fmt::format("--threads must be from 1 to {}", most_threads));
  return static_cast<unsigned>(threads);
}

// oneTBB starts its threads from each other, where a failure ends the process. So they are tried here first, and only
// once, as oneTBB keeps them.
void require_threads(unsigned threads) {
  static std::mutex one_trial_at_a_time;
  static unsigned most_started = 1;
  const std::scoped_lock in_trial(one_trial_at_a_time);
  if (checked_thread_count(threads) <= most_started) return;
  std::mutex gate;
  std::list<JoiningThread> trial;
  const std::scoped_lock closed(gate);
  try {
    while (trial.size() + 1 < threads) trial.emplace_back([&gate] { const std::scoped_lock passed(gate); });
  } catch (const std::system_error& error) {
    throw std::runtime_error(fmt::format("the system cannot start {} threads ({}). Give fewer with --threads", threads,
                                         error.code().message()));
  }
  most_started = threads;
}

}  // namespace foodweb
