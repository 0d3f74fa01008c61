#include "framework/studies/workshop.hpp"

#include <fmt/format.h>

#include "framework/host/plugin_response.hpp"

namespace foodweb {
namespace {

// Stored checkpoints are compared with this text, so its form is part of their format.
Checkpoint::Identity identity_of(const Result& result, const Request& request, const std::string& specifics) {
  const Provenance& run = result.provenance;
  Checkpoint::Identity identity{
      {"the command", result.command},
      {"the model", run.model_text},
      {"the scheme", result.scheme},
      {"the species", fmt::format("{};{};{}", fmt::join(request.without, ","), fmt::join(request.guild, ","),
                                  fmt::join(request.invaders, ","))},
      {"the steps", fmt::format("{} {}", run.steps, run.burn_in)},
      {"the replicates", fmt::format("{}", run.replicates)},
      {"the seed", fmt::format("{}", run.seed)},
      {"the run settings", fmt::format("{} {} {} {}", run.invader_density, run.tolerance, run.extinction, run.solver)},
      {"what is varied", specifics}};
  std::string& parameters = identity["the parameters"] =
      fmt::format("{};{};", fmt::join(request.overrides.scenarios, ";"), fmt::join(request.overrides.assignments, ";"));
  for (const auto& [name, value] : run.parameters) parameters += fmt::format("{}={};", name, value);
  std::string& options = identity["the options"];
  for (const auto& [name, value] : run.options) options += fmt::format("{}={};", name, value);
  std::string& data = identity["the data"];
  for (const auto& [name, values] : run.data) data += fmt::format("{}={};", name, fmt::join(values, ","));
  return identity;
}

Findings guarded(const std::function<Findings(std::size_t)>& compute, std::size_t index) {
  try {
    return compute(index);
  } catch (const InputError& error) {
    return {.fatal = error.what(), .is_input_at_fault = true};
  } catch (const Error& error) {
    return {.fatal = std::string("error: ") + error.what(), .is_input_at_fault = true};
  } catch (...) {
    return {.fatal = "error: " + current_exception_text()};
  }
}

}  // namespace

Workshop::Workshop(Executor& executor, unsigned threads, Progress progress, std::filesystem::path checkpoint)
    : executor_(executor),
      threads_(threads == 0 ? available_threads() : threads),
      progress_(std::move(progress)),
      checkpoint_path_(std::move(checkpoint)) {}

void Workshop::begin(const Result& result, const Request& request, const std::string& specifics) {
  if (!checkpoint_path_.empty() && executor_.leads())
    checkpoint_.emplace(checkpoint_path_, identity_of(result, request, specifics));
}

void Workshop::run(const std::string& label, std::size_t count, const std::function<Findings(std::size_t)>& compute,
                   const std::function<void(std::size_t, const Findings&)>& consume) {
  Tasks tasks{.end = count};
  for (; checkpoint_ && tasks.first < count; ++tasks.first) {
    const std::optional<Findings> stored = checkpoint_->next();
    if (!stored) break;
    consume(tasks.first, *stored);
  }
  const auto show = [&](std::size_t done) {
    const auto share = [&](std::size_t part) { return static_cast<double>(part) / static_cast<double>(count); };
    if (progress_ && count > 0) progress_(label, share(done), share(tasks.first));
  };
  show(tasks.first);
  tasks.compute = [&](std::size_t index) { return guarded(compute, index); };
  tasks.consume = [&](std::size_t index, const Findings& findings) {
    if (findings.is_input_at_fault) throw InputError(findings.fatal);
    if (!findings.fatal.empty()) throw RunFailure(findings.fatal);
    if (checkpoint_) checkpoint_->append(findings);
    consume(index, findings);
    show(index + 1);
  };
  executor_.run(tasks, threads_);
}

}  // namespace foodweb
