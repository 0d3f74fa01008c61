// A table of terms at each point of a design.
#pragma once

#include "framework/studies/design.hpp"
#include "framework/studies/request.hpp"
#include "framework/tasks/task_runner.hpp"

namespace foodweb {

enum class Terms { invasion_rates, of_scheme };

Result tabulate(Request request, const Catalog& catalog, TaskRunner& runner, Terms wanted, const Design& design = {});

}  // namespace foodweb
