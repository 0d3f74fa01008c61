#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("the lottery model gives its reference values") {
  check_decomposition(shipped("lottery"), competition_terms,
                      {{"N[1]", {0.1172, 0.0539, -0.0063, 0.0172, -0.0026, 0.0551}, 0.002},
                       {"N[2]", {0.0070, -0.0464, 0.0051, -0.0168, 0.0027, 0.0624}, 0.002}});
}
