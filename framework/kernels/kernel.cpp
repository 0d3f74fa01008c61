#include "framework/kernels/kernel.hpp"

namespace foodweb {

Kernel::Kernel(const Web& web, const std::set<QuantityId>& open, const Numerics& settings)
    : builder(web, open), numerics(settings) {}

void Kernel::advance(const std::vector<Process*>& processes, const std::vector<Routine>& after_pulses,
                     const std::vector<Expr>& steps) {
  Update pulses(builder);
  for (Process* process : processes) process->pulse(pulses);
  program.add(std::move(pulses));
  for (const Routine& routine : after_pulses) program.add(routine);

  Update step(builder);
  if (builder.web.discrete) {
    for (Process* process : processes) process->step(step);
  } else {
    integrate(processes, steps);
    for (Process* process : processes) process->settle(step);
    step.then(builder.elapsed, builder.zero());
  }
  program.add(std::move(step));
}

void Kernel::integrate(const std::vector<Process*>& processes, const std::vector<Expr>& steps) {
  equations.ode.elapsed = builder.elapsed;
  equations.ode.alive = builder.alive;
  equations.ode.clock_size = builder.time_of(sum(builder.slots.graph(), steps) + 1);
  equations.ode.duration = builder.web.step;
  equations.ode.tolerance = numerics.tolerance;
  Routine before;
  for (Process* process : processes) process->flow(equations, before);
  program.add(before);
  if (equations.ode.variables.empty()) return;
  ode.emplace(builder.slots, equations.ode, numerics.solver);
  program.add(ode->setup());
  program.then(Program::Action::integrate);
}

void Kernel::compile() {
  std::vector<Routine> routines;
  for (const Program::Phase& phase : program.phases()) routines.push_back(phase.routine);
  code = compile_lanes(routines);
}

}  // namespace foodweb
