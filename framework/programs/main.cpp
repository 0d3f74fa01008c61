#include <iostream>

#include "framework/runner/runner.hpp"

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  foodweb::Executor executor;
  const foodweb::Exit exit = foodweb::run_command({argv + 1, argv + argc}, executor);
  if (!exit.error.empty()) std::cerr << exit.error << '\n';
  return exit.status;
}
