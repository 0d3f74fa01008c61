// What makes a checkpoint that of one piece of work.
#pragma once

#include "framework/studies/request.hpp"
#include "framework/tasks/task_runner.hpp"

namespace foodweb {

/// Opens the runner's checkpoint, if it has one, and adds what the user should know of it to the result. `specifics`
/// are the command's own settings. Returns whether it is of a release that chose no lengths, whose work goes on as it
/// began.
bool open_checkpoint(TaskRunner& runner, Result& result, const Request& request, const RunSettings& settings,
                     const std::string& specifics);

}  // namespace foodweb
