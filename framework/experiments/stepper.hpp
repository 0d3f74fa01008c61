// Runs a kernel on some cases, a step at a time.
#pragma once

#include "framework/diagnosis/diagnosis.hpp"
#include "framework/dynamics/log_growth.hpp"
#include "framework/experiments/cases.hpp"

namespace foodweb {

/// A lane that fails gets its message and stops; the others go on.
class Stepper {
 public:
  /// `constants` are the cases' own, or what an experiment has made of them. `run_name` goes into the messages.
  Stepper(const Kernel& kernel, Cases& cases, const std::vector<const Constants*>& constants, std::string run_name);
  ~Stepper();
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;

  Frame frame;
  [[nodiscard]] bool any_alive() const { return alive_ > 0; }

  /// Leaves out the phases that draw noise and data.
  void skip_environment() {
    while (kernel_.program.phases().at(first_phase_++).then != Program::Action::end_environment) {
    }
  }

  /// `act(action, signal)` does the actions other than integration, and returns false to end the step there.
  template <class Act>
  void step(Act act) {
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
  void examine(const std::vector<Check>& checks);
  void integrate();
  void fail(std::size_t lane, const Diagnosis& diagnosis);

  const Kernel& kernel_;
  Cases& cases_;
  std::string run_name_;
  std::optional<Integrator> integrator_;
  std::size_t first_phase_ = 0;
  std::size_t alive_ = 0;
  unsigned saved_float_mode_ = 0;
};

/// Puts a population's stages into `growth`, as shares of their sum; equal ones if that is zero.
void set_shares(Frame& frame, std::size_t lane, const LogGrowth& growth, const std::vector<double>& amounts);

}  // namespace foodweb
