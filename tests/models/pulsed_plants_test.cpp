#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("pulsed plants coexist by the storage effect") {
  check_decomposition(shipped("pulsed-plants"), stored("pulsed", "shipped"));
}

TEST_CASE("pulsed plants coexist by relative nonlinearity") {
  check_decomposition(shipped("pulsed-plants") + "--scenario nonlinearity --replicates 480",
                      stored("pulsed", "nonlinearity"));
}

TEST_CASE("pulsed plants give their reference values with both mechanisms") {
  check_decomposition(shipped("pulsed-plants") + "--scenario both --invader 'Plant[2]'", stored("pulsed", "both"));
}

TEST_CASE("without fluctuations one pulsed plant excludes the other") {
  const std::string constant = shipped("pulsed-plants") + "--set supply_sd=0 --replicates 1 ";
  check_decomposition(constant + "--set cue_sd=0 --invader 'Plant[2]'", stored("pulsed", "shipped without noise"));
  check_decomposition(constant + "--scenario nonlinearity --invader 'Plant[1]'",
                      stored("pulsed", "nonlinearity without noise"));
}
