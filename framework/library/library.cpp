// The entry point for programs that embed foodweb.
#include "foodweb/foodweb.hpp"
#include "framework/host/installation.hpp"
#include "framework/studies/studies.hpp"

namespace foodweb {

Decomposition decompose(const std::filesystem::path& model, const Settings& settings) try {
  Request request{.source = read_source(locate_model(model)),
                  .overrides = {.assignments = settings.set},
                  .without = settings.without,
                  .run = {settings.steps, settings.burn_in, settings.replicates, settings.seed},
                  .scheme = settings.scheme,
                  .options = settings.options};
  if (!settings.scenario.empty()) request.overrides.scenarios = {settings.scenario};
  Executor executor;
  TaskRunner runner(executor, settings.threads);
  const Result result = tabulate("decompose", request, Catalog(settings.plugins), runner);

  Decomposition decomposition;
  for (const Message& message : result.messages) {
    if (message.level == Message::Level::error) throw RunFailure(message.text);
    if (message.level == Message::Level::warning) decomposition.warnings.push_back(message.text);
  }
  for (const Row& row : result.rows)
    decomposition.estimates.push_back({row.species, row.term, row.mean, row.sd, row.se, row.replicates});
  return decomposition;
} catch (const InputError& error) {
  throw Error(error.what());
}

}  // namespace foodweb
