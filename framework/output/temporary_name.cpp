#include "framework/output/temporary_name.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>
#include <random>

namespace foodweb {
namespace {

std::mutex temporary_name_mutex;
/// Never freed, as a signal's handler may run in any thread.
std::array<char, PATH_MAX> name_to_remove{};

void remove_and_end(int signal) {
  ::unlink(name_to_remove.data());
  ::raise(signal);
  // The first process of a container is not ended by a signal that it does not handle.
  ::_exit(128 + signal);
}

}  // namespace

TemporaryName::TemporaryName(const std::filesystem::path& folder) : only_one_(temporary_name_mutex) {
  // Random, since processes on several machines may share a folder and a process id.
  std::random_device random;
  path_ = folder / fmt::format(".foodweb-{:08x}{:08x}.tmp", random(), random());
  if (path_.native().size() >= name_to_remove.size()) return;  // no file can have so long a name
  name_to_remove[path_.native().copy(name_to_remove.data(), name_to_remove.size())] = '\0';

  struct sigaction removal{};
  removal.sa_handler = remove_and_end;
  removal.sa_flags = static_cast<int>(SA_RESETHAND | SA_NODEFER);
  // Those that users and job schedulers send. One that is ignored or handled already does not end the process.
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU}) {
    struct sigaction before{};
    if (::sigaction(signal, nullptr, &before) != 0 || before.sa_handler != SIG_DFL) continue;
    caught_signals_.push_back(signal);
    ::sigaction(signal, &removal, nullptr);
  }
}

TemporaryName::~TemporaryName() {
  ::unlink(c_str());
  for (const int signal : caught_signals_) std::signal(signal, SIG_DFL);
}

}  // namespace foodweb
