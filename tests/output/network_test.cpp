#include "framework/output/network.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;

TEST_CASE("Trophic levels cope with omnivores, cannibals and loops") {
  const auto levels = [](std::vector<WebOutline::Arrow> links) {
    return output::trophic_levels({"", std::vector<WebOutline::Member>(3), std::move(links)});
  };
  CHECK(levels({}) == std::vector{1.0, 1.0, 1.0});
  CHECK(levels({{2, 1}, {1, 0}, {0, 0}, {2, 2}}) == std::vector{3.0, 2.0, 1.0});
  CHECK(levels({{0, 1}, {1, 2}, {0, 2}}) == std::vector{1.0, 2.0, 2.5});
  CHECK(levels({{0, 1}, {1, 2}, {2, 1}}) == std::vector{1.0, 4.0, 5.0});
  CHECK(levels({{1, 2}, {2, 1}, {2, 0}}) == std::vector{3.0, 1.0, 2.0});
}
