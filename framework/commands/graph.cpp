#include "framework/commands/registry.hpp"

namespace foodweb {

Command graph_command() {
  return {.name = "graph",
          .summary = "draw the web",
          .example = "foodweb graph diamond.fw --plot web.svg",
          .kind = Result::Kind::web,
          .formats = {"table", "dot", "json"},
          .run = [](Job& job) { return start_result(job.request, *compile_web(job.request, job.catalog)); }};
}

}  // namespace foodweb
