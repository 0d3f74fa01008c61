#include "framework/runner/runner.hpp"

int main(int argc, char** argv) { return foodweb_main(argc, argv, nullptr); }
