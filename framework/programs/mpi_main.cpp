#include <iostream>

#include "framework/programs/mpi_executor.hpp"
#include "framework/runner/runner.hpp"

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  foodweb::MpiExecutor executor;
  const foodweb::Exit exit = foodweb::run_command({argv + 1, argv + argc}, executor);
  if (executor.leads() && !exit.error.empty()) std::cerr << exit.error << '\n';
  executor.finish(exit.error);
  return executor.leads() ? exit.status : 0;
}
