#include "framework/runner/runner.hpp"

#include <unistd.h>

#include <csignal>
#include <ostream>
#include <thread>

#include "framework/dispatch/command_line.hpp"
#include "framework/dispatch/dispatch.hpp"
#include "framework/host/installation.hpp"
#include "framework/output/file.hpp"
#include "framework/platform/system.hpp"
#include "framework/runner/progress_bar.hpp"
#include "framework/runner/screenful.hpp"
#include "framework/runner/stdio_client.hpp"
#include "framework/tasks/cluster_executor.hpp"

namespace foodweb {
namespace {

constexpr int run_failed = 1;
constexpr int bad_input = 2;

/// The mpirun of Open MPI 5 moves the unfinished line of a result into any message that meets it on the way.
constexpr std::chrono::milliseconds time_to_forward_output{250};

int run_command_line(const std::vector<std::string>& words, Executor& executor, bool is_under_mpi) {
  const std::optional<std::string> answer =
      !words.empty() && words[0] == "--version" ? "foodweb " + std::string(version()) + "\n" : help_asked_for(words);
  if (answer && executor.leads()) write_standard_output([&](std::ostream& out) { out << *answer; });
  if (answer) return 0;

  const Command& command = require_command(words[0]);
  const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
  const bool is_quiet = arguments.has("quiet");
  ProgressBar bar;
  Client client{.executor = executor,
                .print =
                    [&](const Client::Writer& writer) {
                      bar.wipe();
                      write_standard_output(writer);
                      if (is_under_mpi) std::this_thread::sleep_for(time_to_forward_output);
                    },
                .tell =
                    [&](const std::vector<Message>& messages) {
                      bar.wipe();
                      write_standard_error(screenful(messages, is_quiet));
                    },
                .prints_to_terminal = isatty(STDOUT_FILENO) != 0};
  if (!is_quiet && executor.leads() && isatty(STDERR_FILENO) != 0)
    client.progress = std::bind_front(&ProgressBar::update, &bar);
  const Result result = carry_out(command, arguments, client);
  return command.kind && result.has_failure() ? run_failed : 0;
}

}  // namespace
}  // namespace foodweb

int foodweb_main(int argc, char** argv, foodweb::Mailbox* cluster) {
  using namespace foodweb;
  // Let a closed pipe or a full quota come back as an error from the write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  prefer_large_allocations();
  Executor own_threads;
  std::optional<ClusterExecutor> ranks;
  Executor& executor = cluster != nullptr ? ranks.emplace(*cluster) : own_threads;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const bool serves_program = cluster == nullptr && words == std::vector<std::string>{"--stdio"};
  int status = 0;
  Failure failure;
  try {
    status = !serves_program            ? run_command_line(words, executor, cluster != nullptr)
             : answer_request(executor) ? 0
                                        : run_failed;
  } catch (...) {
    failure = current_failure();
    status = failure.is_input_at_fault ? bad_input : run_failed;
    if (serves_program) {
      report_to_caller(failure);
    } else if (executor.leads()) {
      write_standard_error(failure.message + '\n');
    }
  }
  if (ranks) ranks->finish(failure.message);
  return executor.leads() ? status : 0;
}
