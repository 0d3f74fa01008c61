#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("the language's four examples run as they stand, and the shipped models give the same numbers") {
  const auto [name, setting] = GENERATE(table<std::string, std::string>({{"diamond", ""},
                                                                         {"diamond", "--scenario cholesky"},
                                                                         {"annual-plants", ""},
                                                                         {"intertidal", ""},
                                                                         {"intertidal", "--scenario low"},
                                                                         {"pulsed-plants", ""},
                                                                         {"pulsed-plants", "--scenario both"}}));
  INFO(name << " " << setting);
  const std::string example = "\"$SOURCE/tests/models/examples/" + name + ".fw\" ";
  const Finished checked = Sandbox().foodweb("check " + example);
  CHECK(checked.status == 0);
  CHECK(checked.err.empty());

  const std::string brief = setting + " --steps 60 --burn-in 20 --replicates 2";
  const Table expected = analyse("decompose " + example + brief).table;
  const Table found = analyse("decompose " + shipped(name) + brief).table;
  REQUIRE(expected.rows.size() >= 12);
  CHECK(found.texts("term") == expected.texts("term"));
  CHECK_THAT(found.column("mean"), ApproxEach(expected.column("mean")).margin(1e-9).epsilon(1e-9));
}

TEST_CASE("every shipped model passes check without a warning") {
  const Finished run =
      Sandbox().shell("set -e; for model in \"$SOURCE\"/models/*.fw; do foodweb check \"$model\"; done");
  CHECK(run.status == 0);
  CHECK(run.err.empty());
}
