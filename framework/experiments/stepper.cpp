#include "framework/experiments/stepper.hpp"

#include <fmt/format.h>

#include "framework/names/names.hpp"

namespace foodweb {

Stepper::Stepper(const Kernel& kernel, Cases& cases, std::string run_name, const NamedValues& parameters,
                 LaneSet skipped)
    : frame(kernel.builder.slots.count(), cases.size(), kernel.scratch),
      kernel_(kernel),
      cases_(cases),
      run_name_(std::move(run_name)) {
  for (std::size_t lane = 0; lane < cases.size(); ++lane) {
    constants.push_back(constants_of(lane, parameters));
    for (const QuantityId id : kernel.builder.open_parameters)
      frame[kernel.builder.parameters.at(id)][lane] = constants[lane]->values[id];
    if (skipped[lane] || !cases.lanes[lane].failure.empty()) continue;
    frame[kernel.builder.alive][lane] = 1;
    ++alive_;
  }
  if (kernel.ode) integrator_.emplace(*kernel.ode, frame, cases.length.steps);
  flushed_.emplace();
}

Stepper::~Stepper() {
  if (integrator_) cases_.solvers_used |= integrator_->solvers_used();
}

const Constants* Stepper::constants_of(std::size_t lane, const NamedValues& parameters) {
  Cases::Case& one = cases_.lanes[lane];
  if (parameters.empty() || !one.failure.empty()) return one.constants.get();
  ParameterChanges changes = one.changes;
  for (const auto& [name, values] : parameters) changes[find_parameter(kernel_.builder.web, name)] = values[lane];
  try {
    return &changed_constants_.emplace_back(resolve_constants(kernel_.builder.web, changes));
  } catch (const InputError& error) {
    one.failure = error.what();
    return one.constants.get();
  }
}

void Stepper::examine(const std::vector<Check>& checks) {
  for (const Check& check : checks) {
    for (std::size_t lane = 0; lane < cases_.size(); ++lane) {
      if (frame[kernel_.builder.alive][lane] == 0) continue;
      if (const auto diagnosis = diagnose(kernel_, check, frame, lane)) fail(lane, *diagnosis);
    }
  }
}

void Stepper::integrate() {
  const LaneSet stalled = integrator_->advance();
  for (std::size_t lane = 0; stalled.any() && lane < cases_.size(); ++lane) {
    if (stalled[lane]) fail(lane, diagnose_stall(kernel_, frame, lane));
  }
}

void Stepper::fail(std::size_t lane, const Diagnosis& diagnosis) {
  Cases::Case& failed = cases_.lanes[lane];
  const std::string message = fmt::format("{} (replicate {} of {})", diagnosis.message, failed.replicate + 1,
                                          cases_.name_of_run(run_name_, lane, kernel_.builder.web));
  failed.failure = describe_at(kernel_.builder.web.source, diagnosis.span, "error", message, diagnosis.hint);
  frame[kernel_.builder.alive][lane] = 0;
  --alive_;
}

}  // namespace foodweb
