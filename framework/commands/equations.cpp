#include "framework/commands/registry.hpp"
#include "framework/output/output.hpp"
#include "framework/studies/shown_web.hpp"

namespace foodweb {

Command equations_command() {
  return {.name = "equations",
          .summary = "print the equations that the model generates",
          .example = "foodweb equations diamond.fw --format latex",
          .kind = Result::Kind::text,
          .formats = {"text", "latex"},
          .run = [](Job& job) {
            const Notation notation = job.format == "latex" ? Notation::latex : Notation::text;
            return describe_web(job.request, job.catalog,
                                [&](const Web& web) { return print_equations(web, notation); });
          }};
}

}  // namespace foodweb
