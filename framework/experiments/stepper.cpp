#include "framework/experiments/stepper.hpp"

#include <fmt/format.h>

#include <numeric>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace foodweb {

Stepper::Stepper(const Kernel& kernel, Cases& cases, const std::vector<const Constants*>& constants,
                 std::string run_name)
    : frame(kernel.builder.slots.count(), cases.size()),
      kernel_(kernel),
      cases_(cases),
      run_name_(std::move(run_name)) {
  for (std::size_t lane = 0; lane < cases.size(); ++lane) {
    for (const QuantityId id : kernel.builder.open_parameters) {
      frame[kernel.builder.parameters.at(id)][lane] = constants[lane]->values[id];
    }
    if (!cases.lanes[lane].failure.empty()) continue;
    frame[kernel.builder.alive][lane] = 1;
    ++alive_;
  }
  if (kernel.ode) integrator_.emplace(*kernel.ode, frame);
#ifdef __x86_64__
  // Products of very rare species underflow, and many CPUs crawl through subnormal numbers.
  constexpr unsigned flush_subnormals = 0x8040;
  saved_float_mode_ = _mm_getcsr();
  _mm_setcsr(saved_float_mode_ | flush_subnormals);
#endif
}

Stepper::~Stepper() {
  if (integrator_) cases_.solvers_used |= integrator_->solvers_used();
#ifdef __x86_64__
  _mm_setcsr(saved_float_mode_);
#endif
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
  const std::string message =
      fmt::format("{} (replicate {} of {})", diagnosis.message, failed.replicate + 1, run_name_);
  failed.failure = describe_at(kernel_.builder.web.source, diagnosis.span, "error", message, diagnosis.hint);
  frame[kernel_.builder.alive][lane] = 0;
  --alive_;
}

void set_shares(Frame& frame, std::size_t lane, const LogGrowth& growth, const std::vector<double>& amounts) {
  const double total = std::accumulate(amounts.begin(), amounts.end(), 0.0);
  for (std::size_t k = 0; k < amounts.size() && amounts.size() > 1; ++k) {
    frame[growth.shares()[k]][lane] = total > 0 ? amounts[k] / total : 1 / static_cast<double>(amounts.size());
  }
}

}  // namespace foodweb
