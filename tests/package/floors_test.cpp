#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

TEST_CASE("an include from a higher floor, or a folder on no floor, fails the build's check") {
  const Sandbox box;
  const std::string check =
      "cmake -DROOT=$PWD '-DFLOORS=framework/low;framework/high' -P $SOURCE/cmake/CheckFloors.cmake";
  box.shell("mkdir -p framework/low/inner framework/high framework/stray");
  box.write("framework/high/b.cpp", "#include \"framework/low/a.hpp\"\n");
  CHECK(box.shell(check).status == 0);
  box.write("framework/low/inner/a.cpp", "#include <vector>\n#include \"framework/high/b.hpp\"\n");
  box.write("framework/stray/c.cpp", "");
  const Finished refused = box.shell(check);
  CHECK(refused.status != 0);
  CHECK_THAT(refused.err,
             Contains("framework/low/inner/a.cpp includes") && Contains("framework/stray/c.cpp is on no floor"));
}

TEST_CASE("each header opens with a line on what it is for") {
  CHECK(Sandbox()
            .shell("cd $SOURCE && find dsl framework plugins tests -name '*.hpp' | xargs awk 'FNR == 1 && !/^\\/\\/ / "
                   "{ print FILENAME }'")
            .out.empty());
}
