// A program that embeds foodweb, and changes its folder first as R's setwd does. It takes a model and a thread count.
#include <foodweb/foodweb.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw std::runtime_error("usage: library_user MODEL THREADS");
  std::filesystem::current_path("/");
  const foodweb::Settings settings{.replicates = 32, .threads = static_cast<unsigned>(std::stoul(argv[2]))};
  for (const auto& row : foodweb::decompose(argv[1], settings).estimates) std::cout << row.term << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
