#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("the lottery model gives its reference values") {
  check_decomposition(shipped("lottery"), stored("lottery", "shipped"));
}
