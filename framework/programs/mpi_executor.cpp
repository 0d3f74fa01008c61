#include "framework/programs/mpi_executor.hpp"

#include <mpi.h>

#include <algorithm>
#include <cstring>
#include <deque>
#include <future>
#include <list>
#include <thread>

namespace foodweb {
namespace {

using Bytes = std::vector<std::uint8_t>;

enum Tag : int { round_begins, room_for, task_to_do, task_done, round_ends, shared_numbers, dismissed };

/// MPI's own waits spin, which would take a core from the threads that compute.
constexpr std::chrono::microseconds nap{500};

struct Letter {
  int sender = 0;
  int tag = 0;
  Bytes bytes;
};

void send(int rank, Tag tag, const Bytes& bytes = {}) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

std::optional<Letter> receive() {
  int has_arrived = 0;
  MPI_Status status;
  // The first probe may only make MPI look for what has come.
  for (int attempt = 0; attempt < 2 && has_arrived == 0; ++attempt) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_arrived, &status);
  }
  if (has_arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Letter letter{status.MPI_SOURCE, status.MPI_TAG, Bytes(static_cast<std::size_t>(size))};
  MPI_Recv(letter.bytes.data(), size, MPI_BYTE, letter.sender, letter.tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return letter;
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
  explicit Running(const std::function<Findings(std::size_t)>& compute) : compute_(compute) {}

  [[nodiscard]] std::size_t size() const { return tasks_.size(); }
  void start(std::size_t index) { tasks_.emplace_back(index, std::async(std::launch::async, compute_, index)); }

  /// Waits a moment at most, then hands over those that are done.
  void collect(const std::function<void(std::size_t, Findings)>& take) {
    tasks_.empty() ? std::this_thread::sleep_for(nap) : static_cast<void>(tasks_.front().second.wait_for(nap));
    tasks_.remove_if([&](auto& task) {
      if (task.second.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return false;
      take(task.first, task.second.get());
      return true;
    });
  }

 private:
  const std::function<Findings(std::size_t)>& compute_;
  std::list<std::pair<std::size_t, std::future<Findings>>> tasks_;
};

}  // namespace

MpiExecutor::MpiExecutor() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

MpiExecutor::~MpiExecutor() { MPI_Finalize(); }

void MpiExecutor::run(const Tasks& tasks, unsigned threads) {
  if (leads()) return lead(tasks, threads);
  Bytes unused;
  if (await(unused) != round_begins) throw std::runtime_error("the leading rank has stopped");
  serve(tasks.compute, threads);
}

void MpiExecutor::lead(const Tasks& tasks, unsigned threads) const {
  constexpr std::size_t tasks_in_flight_per_thread = 16;
  for (int rank = 1; rank < size_; ++rank) send(rank, round_begins);
  int silent_ranks = size_ - 1;
  std::deque<int> free_places;  // a rank for each of its threads that has no task
  std::size_t places = 0;
  Running running(tasks.compute);
  std::map<std::size_t, Findings> done;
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
      send(free_places.front(), task_to_do, with_number({}, next++));
    running.collect([&](std::size_t index, Findings findings) { done[index] = std::move(findings); });
    while (auto letter = receive()) {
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
  for (int rank = 1; rank < size_; ++rank) send(rank, round_ends);
  if (failure) std::rethrow_exception(failure);
}

void MpiExecutor::serve(const std::function<Findings(std::size_t)>& compute, unsigned threads) {
  send(0, room_for, with_number({}, threads));
  Running running(compute);
  for (;;) {
    while (auto letter = receive()) {
      if (letter->tag == round_ends) return;
      running.start(take_number(letter->bytes));
    }
    running.collect(
        [](std::size_t index, const Findings& findings) { send(0, task_done, with_number(encode(findings), index)); });
  }
}

int MpiExecutor::await(Bytes& bytes) {
  std::optional<Letter> letter;
  while (!(letter = receive())) std::this_thread::sleep_for(nap);
  is_dismissed_ = letter->tag == dismissed;
  bytes = std::move(letter->bytes);
  return letter->tag;
}

void MpiExecutor::share(std::vector<double>& numbers) {
  Bytes bytes(numbers.size() * sizeof(double));
  if (leads()) {
    std::copy_n(reinterpret_cast<const std::uint8_t*>(numbers.data()), bytes.size(), bytes.begin());
    for (int rank = 1; rank < size_; ++rank) send(rank, shared_numbers, bytes);
    return;
  }
  if (await(bytes) != shared_numbers) throw std::runtime_error("the leading rank has stopped");
  numbers.resize(bytes.size() / sizeof(double));
  std::ranges::copy(bytes, reinterpret_cast<std::uint8_t*>(numbers.data()));
}

void MpiExecutor::finish(const std::string& error) {
  for (int rank = 1; rank < size_ && leads(); ++rank) send(rank, dismissed);
  const auto refuse = [&](std::size_t) {
    return Findings{.fatal = error + "\nThis is on MPI rank " + std::to_string(rank_) + "."};
  };
  for (Bytes unused; !leads() && !is_dismissed_;) {
    if (await(unused) == round_begins) serve(refuse, 1);
  }
}

}  // namespace foodweb
