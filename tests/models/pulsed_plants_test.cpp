#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("pulsed plants coexist by the storage effect") {
  check_decomposition(shipped("pulsed-plants"), competition_terms,
                      {{"Plant[1]", {0.0355, 0.0067, 0, 0, 0, 0.0291}, 0.002},
                       {"Plant[2]", {0.0206, -0.0060, 0, 0, 0, 0.0266}, 0.002}});
}

TEST_CASE("pulsed plants coexist by relative nonlinearity") {
  check_decomposition(
      shipped("pulsed-plants") + "--scenario nonlinearity", competition_terms,
      {{"Plant[1]", {0.163, 0.360, 0, -0.197, 0, 0}, 0.002, {{"total", 0.012}, {"delta_0", 0.012}, {"delta_C", 0.012}}},
       {"Plant[2]", {0.0068, 0.0247, 0, -0.0178, 0, 0}, 0.002}});
}

TEST_CASE("pulsed plants give their reference values with both mechanisms") {
  check_decomposition(shipped("pulsed-plants") + "--scenario both --invader 'Plant[2]'", competition_terms,
                      {{"Plant[2]", {0.0091, 0.0038, 0, -0.0098, 0.0003, 0.0147}, 0.002}});
}

TEST_CASE("without fluctuations one pulsed plant excludes the other") {
  const std::string constant = shipped("pulsed-plants") + "--set supply_sd=0 --replicates 1 ";
  check_decomposition(constant + "--set cue_sd=0 --invader 'Plant[2]'", competition_terms,
                      {{"Plant[2]", {-0.0045, -0.0045, 0, 0, 0, 0}, 0.002}});
  check_decomposition(constant + "--scenario nonlinearity --invader 'Plant[1]'", competition_terms,
                      {{"Plant[1]", {-0.0444, -0.0444, 0, 0, 0, 0}, 0.002}});
}
