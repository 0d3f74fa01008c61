// The client for other programs, such as the R and Python packages: JSON on the standard streams.
#pragma once

#include "framework/tasks/executor.hpp"
#include "framework/tasks/failure.hpp"

namespace foodweb {

/// Carries out the request on standard input, as docs/architecture.md describes. Gives whether every run succeeded.
bool answer_request(Executor& executor);
void report_to_caller(const Failure& failure);

}  // namespace foodweb
