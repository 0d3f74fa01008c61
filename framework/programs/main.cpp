#include "framework/output/file.hpp"
#include "framework/runner/runner.hpp"

int main(int argc, char** argv) {
  foodweb::Executor executor;
  const foodweb::Exit exit = foodweb::run_command({argv + 1, argv + argc}, executor);
  if (!exit.error.empty()) foodweb::write_standard_error(exit.error + '\n');
  return exit.status;
}
