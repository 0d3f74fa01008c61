#include <foodweb/foodweb.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  foodweb::Settings settings;
  settings.set = {"sigma=0"};
  settings.replicates = 1;
  std::cout << "species,term,mean\n";
  for (const auto& row : foodweb::decompose(argc > 1 ? argv[1] : "", settings).estimates) {
    std::cout << row.species << ',' << row.term << ',' << row.mean << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
