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
  Expr step_number;  // the slot that tells the time of a failure

 protected:
  Kernel(const Web& web, const std::set<QuantityId>& open, const Numerics& settings);
  ~Kernel() = default;

  /// Adds the integration of `equations` to the program, after `before`. `steps` are the clocks that they read.
  void integrate(const Routine& before, const std::vector<Expr>& steps);
  void compile();
};

}  // namespace foodweb
