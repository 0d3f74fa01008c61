#include "framework/commands/registry.hpp"
#include "framework/output/output.hpp"

namespace foodweb {

Command plot_command() {
  return {.name = "plot",
          .summary = "redraw a stored result without running it again",
          .example = "foodweb plot result.json --plot bars.svg",
          .operand = Command::Operand::stored_result,
          .formats = {"svg", "table", "csv", "json", "dot"},
          .run = [](Job& job) {
            Result result = read_json(job.request.source);
            if (const Command* maker = find_command(result.command)) result.kind = maker->kind.value_or(result.kind);
            return result;
          }};
}

}  // namespace foodweb
