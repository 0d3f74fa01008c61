#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

namespace {
const std::string text = R"(
  param x = 1; param y = 2 * x; param Y = [1, 2]; param A = [[1, 2], [3, 4]]; param n = length(Y)
  for j in 1..n { param a[j] = 10 * j; species N[j] { initial = Y[j] } }
  scenario one { x = 5; Y[2] = 7 }
  scenario two { x = 6; Y = [3, 4, 5] }
  scenario each { for j in 1..n { a[j] = -j } }
  for k in 1..2 { scenario level[k] { x = 100 * k } })";

Numbers after(const Words& scenarios, const Words& assignments, const std::string& name) {
  return Model(text, {scenarios, assignments}).values(name);
}
}  // namespace

TEST_CASE("a setting replaces a definition, and what is derived from it follows") {
  CHECK(after({}, {"x=3"}, "y") == Numbers{6});
  CHECK(after({}, {"y = x + 10", "x=−2"}, "y") == Numbers{8});
  CHECK(after({}, {"x=3", "x=4"}, "x") == Numbers{4});
  CHECK(Model(text, {{}, {"Y=[20,23,27]"}}).web.species.size() == 3);
  CHECK(Model(text, {{}, {"Y=45"}}).web.species.size() == 1);
}

TEST_CASE("a setting can change part of a vector or a matrix") {
  CHECK(after({}, {"Y[1]=40"}, "Y") == Numbers{40, 2});
  CHECK(after({}, {"Y[1]=3*Y[2]"}, "Y") == Numbers{6, 2});
  CHECK(after({}, {"Y[1]=40", "Y=[5,6]"}, "Y") == Numbers{5, 6});
  CHECK(after({}, {"Y=[5,6,7]", "Y[3]=0"}, "Y") == Numbers{5, 6, 0});
  CHECK(after({}, {"A[2]=[7,8]", "A[2,1]=0"}, "A") == Numbers{1, 2, 0, 8});
  CHECK(after({}, {"A[2,1]=0", "A[2]=9"}, "A") == Numbers{1, 2, 9, 9});
  CHECK_THROWS_WITH(after({}, {"Y[1]=Y[1]"}, "Y"), Contains("circle"));
}

TEST_CASE("a setting can change a family that a loop declares") {
  CHECK(after({}, {"a[2]=a[1]+1"}, "a") == Numbers{10, 11});
  CHECK(after({}, {"a=7"}, "a") == Numbers{7, 7});
  CHECK(after({}, {"a=[1,2,3]", "Y=[1,1,1]", "a[1]=0"}, "a") == Numbers{0, 2, 3});
}

TEST_CASE("a scenario that comes too late to apply is refused, not ignored") {
  const std::string late = "param x = 0; scenario a { x = 1 }; if x { scenario b { x = 2 } }" + a_species;
  CHECK_THROWS_WITH(Model(late, {{"a", "b"}, {}}), Contains("decides whether the scenario exists"));
}

TEST_CASE("scenarios apply in order, and before settings") {
  CHECK(after({"one"}, {}, "Y") == Numbers{1, 7});
  CHECK(after({"one", "two"}, {}, "Y") == Numbers{3, 4, 5});
  CHECK(after({"two", "one"}, {}, "Y") == Numbers{3, 7, 5});
  CHECK(after({"two"}, {"x=9"}, "y") == Numbers{18});
  CHECK(after({"each"}, {"Y=[1,1,1]"}, "a") == Numbers{-1, -2, -3});
  CHECK(after({"level[2]"}, {}, "x") == Numbers{200});
  CHECK(Model(text).web.scenarios == Words{"one", "two", "each", "level[1]", "level[2]"});
}
