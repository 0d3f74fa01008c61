#include <fmt/format.h>

#include <algorithm>

#include "framework/experiments/names.hpp"
#include "framework/experiments/run.hpp"
#include "framework/studies/batches.hpp"
#include "framework/studies/message_log.hpp"
#include "framework/studies/studies.hpp"

namespace foodweb {
namespace {

constexpr double most_values = 1e8;

Names columns_of(const Web& web, const Names& shown) {
  Names columns;
  const auto add = [&](QuantityId id) {
    if (std::ranges::count(columns, web.quantities[id].name) == 0) columns.push_back(web.quantities[id].name);
  };
  for (const Species& species : web.species) {
    add(species.quantity);
    for (const std::size_t state : species.states) add(web.states[state].quantity);
  }
  for (const std::string& name : shown) {
    for (const QuantityId id : find_quantities(web, name)) {
      if (id != 0) add(id);
    }
  }
  return columns;
}

/// Fills in one batch's replicates of the series.
Findings simulate_batch(const Simulator& simulator, std::size_t batch, TimeSeries& series) {
  Cases cases = batch_of(simulator, batch, {simulator.settings.steps, simulator.settings.burn_in});
  const auto values_of = [&](std::size_t lane) -> std::vector<double>& {
    return series.replicates[cases.lanes[lane].replicate].values;
  };
  for (std::size_t lane = 0; lane < cases.size(); ++lane)
    values_of(lane).reserve(series.times.size() * series.columns.size());
  Experiment experiment{.name = "the simulation", .watched = series.columns};
  experiment.visit = [&](std::int64_t, const std::vector<Values>& columns) {
    for (std::size_t lane = 0; lane < cases.size(); ++lane) {
      for (const Values& column : columns) values_of(lane).push_back(column[lane]);
    }
  };
  const Run run(simulator, cases, experiment, {});
  Findings findings;
  findings.absorb(std::move(cases));
  return findings;
}

}  // namespace

Result simulate(Request request, const Catalog& catalog, Workshop& workshop, const Names& shown) {
  if (request.chooses_length) throw Error("`simulate` needs a number for --steps: it has no result to wait for");
  request.run.replicates = request.run.replicates.value_or(1);
  request.run.burn_in = request.run.burn_in.value_or(0);
  const auto simulator = make_simulator(request, load_requested_web(request, catalog));
  const RunSettings& settings = simulator->settings;
  Result result = start_result("simulate", request, *simulator);
  TimeSeries& series = result.series.emplace();
  series.columns = columns_of(simulator->web, shown);
  const double values = static_cast<double>(settings.steps - settings.burn_in + 1) *
                        static_cast<double>(settings.replicates) * static_cast<double>(series.columns.size() + 1);
  if (values > most_values) {
    throw Error(
        fmt::format("this simulation would give {:g} values, past the limit of {:g}. Use fewer --steps or "
                    "--replicates, or leave out the start with --burn-in.",
                    values, most_values));
  }
  for (std::int64_t step = settings.burn_in; step <= settings.steps; ++step)
    series.times.push_back(time_of_step(simulator->web, step));
  for (std::int64_t number = 1; number <= settings.replicates; ++number) series.replicates.push_back({number});

  MessageLog log;
  log.count_run(settings.replicates);
  const auto consume = [&](std::size_t batch, const Findings& findings) {
    log.add_notices(findings);
    for (std::size_t lane = 0; lane < findings.failures.size(); ++lane) {
      if (findings.failures[lane].empty()) continue;
      log.add_failure(findings.failures[lane], "");
      log.count_failed(1);
      series.replicates[batch * lane_count + lane].values.clear();
    }
  };
  workshop.run(
      "simulate", batch_count(*simulator), [&](std::size_t batch) { return simulate_batch(*simulator, batch, series); },
      consume);
  std::erase_if(series.replicates, [](const TimeSeries::Replicate& one) { return one.values.empty(); });
  result.provenance.solver_used = describe_solvers(log.solvers_used);
  log.write(result.messages);
  return result;
}

}  // namespace foodweb
