#pragma once

#include "framework/tasks/executor.hpp"

namespace foodweb {

struct Exit {
  int status = 0;
  std::string error;  // the finished message of what stopped the command, not yet shown
};

/// Carries out a command line. A process that does not lead only helps with the work, and prints nothing.
Exit run_command(const std::vector<std::string>& words, Executor& executor);

}  // namespace foodweb
