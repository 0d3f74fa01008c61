// Runs a kernel on some cases, a step at a time.
#pragma once

#include "foodweb/error.hpp"
#include "framework/diagnosis/diagnosis.hpp"
#include "framework/experiments/cases.hpp"

#include <deque>
#include "foodweb/experiment.hpp"
#include "framework/platform/cpu.hpp"

namespace foodweb {

/// A lane that fails gets its message and stops; the others go on.
class Stepper {
 public:
  /// `run_name` goes into the messages. A lane that the `parameters` do not suit fails; a `skipped` one stands still.
  Stepper(const Kernel& kernel, Cases& cases, std::string run_name, const NamedValues& parameters = {},
          LaneSet skipped = {});
  ~Stepper();
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;

  Frame frame;
  std::vector<const Constants*> constants;  // by lane
  [[nodiscard]] bool any_alive() const { return alive_ > 0; }

  /// Leaves out the phases that draw noise and data.
  void skip_environment() {
    while (kernel_.program.phases().at(first_phase_++).then != Program::Action::end_environment) {
    }
  }

  /// `act(action, signal)` does the actions other than integration, and returns false to end the step there.
  template <class Act>
  void step(Act act) {
    if (cases_.cancel != nullptr && *cases_.cancel) throw Cancelled();
    const std::vector<Program::Phase>& phases = kernel_.program.phases();
    for (std::size_t k = first_phase_; k < phases.size(); ++k) {
      const bool signal = kernel_.code[k](frame);
      if (signal) examine(phases[k].checks);
      if (phases[k].then == Program::Action::integrate) {
        integrate();
      } else if (phases[k].then != Program::Action::none && !act(phases[k].then, signal)) {
        return;
      }
    }
  }

 private:
  const Constants* constants_of(std::size_t lane, const NamedValues& parameters);
  void examine(const std::vector<Check>& checks);
  void integrate();
  void fail(std::size_t lane, const Diagnosis& diagnosis);

  const Kernel& kernel_;
  Cases& cases_;
  std::string run_name_;
  std::deque<Constants> changed_constants_;
  std::optional<Integrator> integrator_;
  std::size_t first_phase_ = 0;
  std::size_t alive_ = 0;
  std::optional<SubnormalsFlushed> flushed_;  // products of very rare species underflow
};

}  // namespace foodweb
