#include "tests/models/reference.hpp"

using namespace foodweb::testing;
using Catch::Contains;

namespace {

const std::string one_paper = " foodweb figures --paper chesson-kuang";

}  // namespace

TEST_CASE("reproduce writes an offline page whose figures exist") {
  const Sandbox sandbox;
  const Finished run = sandbox.shell("python3 \"$SOURCE/reproduce/main.py\"" + one_paper);
  INFO(run.err);
  REQUIRE(run.status == 0);
  const std::string page = sandbox.read("figures/index.html");
  CHECK_THAT(page, Contains("Borne out.") && !Contains("Not borne out.") && !Contains("http"));
  int images = 0;
  for (std::size_t at = page.find("src=\""); at != std::string::npos; at = page.find("src=\"", at)) {
    at += 5;
    CHECK_THAT(sandbox.read("figures/" + page.substr(at, page.find('"', at) - at)), Contains("<svg"));
    ++images;
  }
  CHECK(images == 7);
}

TEST_CASE("the verdicts of reproduce follow from the models") {
  const Sandbox sandbox;
  REQUIRE(sandbox.shell("cp -r \"$SOURCE/reproduce\" \"$SOURCE/models\" .").status == 0);
  const std::string path = "models/three-levels.fw";
  const std::string model = sandbox.read(path);

  SECTION("a claim that a changed model contradicts is not borne out") {
    const std::string trade_off = "[[0.15, 0.15], [0.3, 0.3]]";
    sandbox.write(path,
                  std::string(model).replace(model.find(trade_off), trade_off.size(), "[[0.3, 0.3], [0.15, 0.15]]"));
    CHECK(sandbox.shell("python3 reproduce/main.py" + one_paper).status == 0);
    CHECK_THAT(sandbox.read("figures/index.html"), Contains("where neither dominates.<br><b>Not borne out."));
  }
  SECTION("a run that fails is shown, and gives status 1") {
    sandbox.write(path, model + "species\n");
    CHECK(sandbox.shell("python3 reproduce/main.py" + one_paper).status == 1);
    CHECK_THAT(sandbox.read("figures/index.html"), Contains("could not be computed") && !Contains("Borne out."));
  }
}
