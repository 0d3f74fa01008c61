#include "framework/output/file.hpp"
#include "framework/programs/mpi_executor.hpp"
#include "framework/runner/runner.hpp"

int main(int argc, char** argv) {
  foodweb::MpiExecutor executor;
  const foodweb::Exit exit = foodweb::run_command({argv + 1, argv + argc}, executor);
  if (executor.leads() && !exit.error.empty()) foodweb::write_standard_error(exit.error + '\n');
  executor.finish(exit.error);
  return executor.leads() ? exit.status : 0;
}
