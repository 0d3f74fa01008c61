#include "framework/tasks/task_runner.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>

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

/// Vector widths and fused multiply-adds decide the last digits.
std::string kind_of_cpu() {
  utsname system{};
  uname(&system);
  std::string kind = fmt::format("{} with vectors of {}", static_cast<const char*>(system.machine), native_width());
#ifdef __x86_64__
  if (!__builtin_cpu_supports("fma")) kind += " and no FMA";
#endif
  return kind;
}

TaskResult guarded(const std::function<TaskResult(std::size_t)>& compute, std::size_t index) {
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

TaskRunner::TaskRunner(Executor& executor, unsigned threads, Progress progress, std::filesystem::path checkpoint)
    : executor_(executor),
      threads_(threads == 0 ? available_threads() : threads),
      progress_(std::move(progress)),
      checkpoint_path_(std::move(checkpoint)) {}

void TaskRunner::begin(Result& result, const Request& request, const RunSettings& settings,
                       const std::string& specifics) {
  if (checkpoint_path_.empty()) return;
  const std::string choice_of_length = "whether the steps are set";
  if (executor_.leads()) {
    Checkpoint::Identity identity = identity_of(result, request, specifics);
    identity[choice_of_length] = settings.is_length_chosen ? "no" : "yes";
    const Checkpoint::Identity circumstances{{"release", result.provenance.version}, {"kind of CPU", kind_of_cpu()}};
    const Checkpoint::Identity& stored = checkpoint_.emplace(checkpoint_path_, identity, circumstances).stored();
    keeps_first_length_ = !stored.contains(choice_of_length);
    if (keeps_first_length_) {
      result.messages.push_back(
          {Message::Level::warning,
           fmt::format(
               "the checkpoint is from an earlier release, so the work goes on at {} steps, and what it holds was "
               "not checked for drift or unfinished periods. To have all of it checked, use a new checkpoint",
               settings.steps)});
    }
    for (const auto& [part, now] : circumstances) {
      if (!stored.contains(part) || stored.at(part) == now) continue;
      result.messages.push_back(
          {Message::Level::note,
           fmt::format(
               "the checkpoint was started on another {} ({}, and now {}), so the last digits may match neither "
               "unbroken run",
               part, stored.at(part), now)});
    }
  }
  std::vector<double> shared{keeps_first_length_ ? 1.0 : 0.0};
  share(shared);
  keeps_first_length_ = shared[0] != 0;
}

void TaskRunner::run(const std::string& label, std::size_t count, const std::function<TaskResult(std::size_t)>& compute,
                     const std::function<void(std::size_t, const TaskResult&)>& consume) {
  Tasks tasks{.end = count};
  for (; checkpoint_ && tasks.first < count; ++tasks.first) {
    const std::optional<TaskResult> stored = checkpoint_->next();
    if (!stored) break;
    consume(tasks.first, *stored);
  }
  const auto show = [&](std::size_t done) {
    const auto share = [&](std::size_t part) { return static_cast<double>(part) / static_cast<double>(count); };
    if (progress_ && count > 0) progress_(label, share(done), share(tasks.first));
  };
  show(tasks.first);
  tasks.compute = [&](std::size_t index) { return guarded(compute, index); };
  tasks.consume = [&](std::size_t index, const TaskResult& task_result) {
    if (task_result.is_input_at_fault) throw InputError(task_result.fatal);
    if (!task_result.fatal.empty()) throw RunFailure(task_result.fatal);
    if (checkpoint_) checkpoint_->append(task_result);
    consume(index, task_result);
    show(index + 1);
  };
  executor_.run(tasks, threads_);
}

}  // namespace foodweb
