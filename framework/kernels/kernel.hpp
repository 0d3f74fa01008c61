// One step of an experiment, compiled.
#pragma once

#include "framework/kernels/equations.hpp"
#include "framework/kernels/program.hpp"
#include "framework/solvers/integrator.hpp"

namespace foodweb {

/// The settings that are compiled in.
struct Numerics {
  Solver solver = Solver::automatic;
  double tolerance = 1e-6;
  double invader_density = 0;
  double extinction = 0;
  CodeLayout layout = CodeLayout::unrolled;
};

/// By the size of its equations, so that all kernels of a web agree.
CodeLayout layout_for(const Web& web);

/// Something that changes in a step, and adds its part to each stage of Kernel::advance.
class Process {
 public:
  virtual ~Process() = default;
  virtual void pulse(Update& /*update*/) {}
  /// Discrete time: the step itself.
  virtual void step(Update& /*update*/) {}
  /// Continuous time: the rates, and what follows their integration.
  virtual void flow(Equations& equations, Routine& before) = 0;
  virtual void settle(Update& update) = 0;
};

/// Threads share it; each run has a Frame of its own.
class Kernel {
 public:
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;

  KernelBuilder builder;
  const Numerics numerics;
  Program program;
  std::vector<Compiled> code;  // for each phase of the program
  Equations equations;
  std::optional<CompiledOde> ode;
  Expr step_number;         // the slot that tells the time of a failure
  std::size_t scratch = 0;  // what its Frame needs

 protected:
  Kernel(const Web& web, const std::set<QuantityId>& open, const Numerics& settings);
  ~Kernel() = default;

  /// Adds the pulses, `after_pulses` and the step itself to the program. `steps` are the clocks that the rates read.
  void advance(const std::vector<Process*>& processes, const std::vector<Routine>& after_pulses,
               const std::vector<Expr>& steps);
  /// A pulse can take a species below the extinction threshold.
  [[nodiscard]] Routine losses_to_pulses() const {
    return builder.web.pulses.empty() ? Routine() : equations.ode.stop.action;
  }
  void compile();

 private:
  void integrate(const std::vector<Process*>& processes, const std::vector<Expr>& steps);
};

}  // namespace foodweb
