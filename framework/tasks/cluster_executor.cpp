#include "framework/tasks/cluster_executor.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <future>
#include <list>
#include <thread>

#include "framework/output/file.hpp"
#include "framework/tasks/joining_thread.hpp"

namespace foodweb {
namespace {

using Bytes = Mailbox::Bytes;

enum Tag : int { round_begins, room_for, task_to_do, task_done, round_ends, shared_numbers, dismissed };

void require_tag(const Mailbox::Letter& letter, Tag expected) {
  if (letter.tag == expected) return;
  throw std::runtime_error("rank " + std::to_string(letter.sender) +
                           " is at another stage of the work. All ranks need the same foodweb, arguments and files.");
}

/// For a failure that the other ranks cannot be told of, and would wait on for ever.
[[noreturn]] void abort_job(Mailbox& mailbox, const std::string& cause) {
  write_standard_error("error: MPI rank " + std::to_string(mailbox.rank) + " cannot go on: " + cause + "\n");
  mailbox.abort();
  std::_Exit(1);
}

/// Runs an exchange of letters, which must not be left half done.
template <class Exchange>
auto complete_or_abort(Mailbox& mailbox, const Exchange& exchange) try {
  return exchange();
} catch (...) {
  abort_job(mailbox, current_exception_text());
}

Mailbox::Letter wait_for_letter(Mailbox& mailbox) {
  for (;; std::this_thread::sleep_for(Mailbox::pause)) {
    if (auto letter = mailbox.receive()) return std::move(*letter);
  }
}

Bytes with_number(Bytes bytes, std::uint64_t number) {
  bytes.resize(bytes.size() + sizeof number);
  std::memcpy(&bytes[bytes.size() - sizeof number], &number, sizeof number);
  return bytes;
}

std::uint64_t take_number(Bytes& bytes) {
  std::uint64_t number = 0;
  std::memcpy(&number, &bytes[bytes.size() - sizeof number], sizeof number);
  bytes.resize(bytes.size() - sizeof number);
  return number;
}

/// The tasks that this rank's threads are on, while its main thread talks.
class Running {
 public:
  explicit Running(const std::function<TaskResult(std::size_t)>& compute) : compute_(compute) {}

  [[nodiscard]] std::size_t size() const { return tasks_.size(); }
  /// If the system has no thread to spare, the task is left for `collect` to compute.
  void start(std::size_t index) {
    Task& task = tasks_.emplace_back();
    task.index = index;
    task.work = std::packaged_task<TaskResult()>([this, index] { return compute_(index); });
    task.result = task.work.get_future();
    try {
      task.thread.emplace(std::ref(task.work));
    } catch (const std::system_error&) {
      task.result = std::async(std::launch::deferred, compute_, index);
    }
  }

  /// Waits a moment at most, then hands over those that are done.
  void collect(const std::function<void(std::size_t, TaskResult)>& take) {
    tasks_.empty() ? std::this_thread::sleep_for(Mailbox::pause)
                   : static_cast<void>(tasks_.front().result.wait_for(Mailbox::pause));
    tasks_.remove_if([&](auto& task) {
      if (task.result.wait_for(std::chrono::seconds(0)) == std::future_status::timeout) return false;
      take(task.index, task.result.get());
      return true;
    });
  }

 private:
  struct Task {
    std::size_t index = 0;
    std::packaged_task<TaskResult()> work;
    std::future<TaskResult> result;
    std::optional<JoiningThread> thread;
  };

  const std::function<TaskResult(std::size_t)>& compute_;
  std::list<Task> tasks_;
};

}  // namespace

ClusterExecutor::ClusterExecutor(Mailbox& mailbox) : mailbox_(mailbox) {
  if (!mailbox.allows_threads)
    abort_job(mailbox, "this MPI library allows no threads. foodweb-mpi needs one with MPI_THREAD_FUNNELED.");
}

void ClusterExecutor::run(const Tasks& tasks, unsigned threads) {
  require_threads(threads);
  if (!leads()) {
    await(round_begins);
    complete_or_abort(mailbox_, [&] { serve(tasks.compute, threads); });
  } else if (const std::exception_ptr failure = complete_or_abort(mailbox_, [&] { return lead(tasks, threads); })) {
    std::rethrow_exception(failure);
  }
}

std::exception_ptr ClusterExecutor::lead(const Tasks& tasks, unsigned threads) {
  constexpr std::size_t tasks_in_flight_per_thread = 16;
  tell_others(round_begins);
  int silent_ranks = mailbox_.size - 1;
  std::deque<int> free_places;  // a rank for each of its threads that has no task
  std::size_t places = 0;
  Running running(tasks.compute);
  std::map<std::size_t, TaskResult> done;
  std::size_t next = tasks.first;
  std::size_t consumed = tasks.first;
  std::exception_ptr failure;

  // After a failure no more is handed out, but what is under way must still come back.
  const auto has_work = [&] { return !failure && next < tasks.end; };
  while (has_work() || silent_ranks > 0 || free_places.size() < places || running.size() > 0) {
    const auto may_start = [&] {
      return has_work() && next - consumed < tasks_in_flight_per_thread * (places + threads);
    };
    while (may_start() && running.size() < threads) running.start(next++);
    for (; may_start() && !free_places.empty(); free_places.pop_front())
      mailbox_.send(free_places.front(), task_to_do, with_number({}, next++));
    running.collect([&](std::size_t index, TaskResult task_result) { done[index] = std::move(task_result); });
    while (auto letter = mailbox_.receive()) {
      if (letter->tag != room_for) require_tag(*letter, task_done);
      const std::uint64_t number = take_number(letter->bytes);
      if (letter->tag == room_for) {
        --silent_ranks;
        places += number;
      } else {
        done[number] = decode(letter->bytes);
      }
      free_places.insert(free_places.end(), letter->tag == room_for ? number : 1, letter->sender);
    }
    try {
      for (; !failure && done.contains(consumed); ++consumed) tasks.consume(consumed, done.extract(consumed).mapped());
    } catch (...) {
      failure = std::current_exception();
    }
  }
  tell_others(round_ends);
  return failure;
}

void ClusterExecutor::serve(const std::function<TaskResult(std::size_t)>& compute, unsigned threads) {
  mailbox_.send(0, room_for, with_number({}, threads));
  Running running(compute);
  for (;;) {
    while (auto letter = mailbox_.receive()) {
      if (letter->tag == round_ends) return;
      require_tag(*letter, task_to_do);
      running.start(take_number(letter->bytes));
    }
    running.collect([&](std::size_t index, const TaskResult& task_result) {
      mailbox_.send(0, task_done, with_number(encode(task_result), index));
    });
  }
}

Bytes ClusterExecutor::await(int tag) {
  Bytes bytes = complete_or_abort(mailbox_, [&] {
    Mailbox::Letter letter = wait_for_letter(mailbox_);
    is_dismissed_ = letter.tag == dismissed;
    if (!is_dismissed_) require_tag(letter, static_cast<Tag>(tag));
    return std::move(letter.bytes);
  });
  if (is_dismissed_) throw std::runtime_error("the leading rank has stopped");
  return bytes;
}

void ClusterExecutor::tell_others(int tag, const Bytes& bytes) {
  complete_or_abort(mailbox_, [&] {
    for (int rank = 1; rank < mailbox_.size; ++rank) mailbox_.send(rank, tag, bytes);
  });
}

void ClusterExecutor::share(std::vector<double>& numbers) {
  if (leads()) {
    const auto* first = reinterpret_cast<const std::uint8_t*>(numbers.data());
    tell_others(shared_numbers, {first, first + numbers.size() * sizeof(double)});
    return;
  }
  const Bytes bytes = await(shared_numbers);
  numbers.resize(bytes.size() / sizeof(double));
  std::ranges::copy(bytes, reinterpret_cast<std::uint8_t*>(numbers.data()));
}

void ClusterExecutor::finish(const std::string& error) {
  if (leads()) tell_others(dismissed);
  const auto refuse = [&](std::size_t) {
    return TaskResult{.fatal = {error + "\nThis is on MPI rank " + std::to_string(mailbox_.rank) + "."}};
  };
  complete_or_abort(mailbox_, [&] {
    while (!leads() && !is_dismissed_) {
      const int tag = wait_for_letter(mailbox_).tag;
      is_dismissed_ = tag == dismissed;
      if (tag == round_begins) serve(refuse, 1);
    }
    while (!mailbox_.are_all_sent()) std::this_thread::sleep_for(Mailbox::pause);
  });
}

}  // namespace foodweb
