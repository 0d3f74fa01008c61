#include "tests/models/reference.hpp"

using namespace foodweb::testing;

namespace {

const std::string one_paper = " foodweb figures --paper chesson-kuang";

/// Status 0 means that each claim has its stored verdict.
void check_paper(const std::string& paper, const std::string& tally) {
  const Finished run = Sandbox().shell("python3 \"$SOURCE/reproduce/main.py\" foodweb --paper " + paper);
  INFO(run.err);
  CHECK(run.status == 0);
  CHECK_THAT(run.out, Contains("In all, " + tally + " borne out."));
}

}  // namespace

TEST_CASE("the claims of Shoemaker et al. have their stored verdicts") { check_paper("shoemaker", "41 of 50"); }

TEST_CASE("the claims of Kuang and Chesson have their stored verdicts") { check_paper("kuang-chesson", "21 of 22"); }

TEST_CASE("the claims of Chesson and Kuang have their stored verdicts") { check_paper("chesson-kuang", "10 of 10"); }

TEST_CASE("the claims of Tredennick et al. have their stored verdicts") { check_paper("tredennick", "7 of 8"); }

TEST_CASE("a claim is judged by the rate when rare, by paired errors, and never by a missing value") {
  const Sandbox sandbox;
  sandbox.write("judge.py", R"(
from claims import all_invade, difference, sign
from runner import Result, Row, RunFailed

def result(**means):
    rows = [dict(species="A", term=term, mean=mean, sd=0, se=0) for term, mean in means.items()]
    return Result("r", {"varied": [], "results": rows})

print(all_invade("", result(invader=-0.1, total=0.2), ["A"]).holds)
print(sign(difference([Row("A", "x", v) for v in (1.1, 5.11, -8.9)], [Row("A", "y", v) for v in (1, 5, -9)])))
try:
    result(total=None).row("A", "total")
except RunFailed as failure:
    print(failure)
)");
  const Finished run = sandbox.shell("PYTHONPATH=\"$SOURCE/reproduce\" python3 -B judge.py");
  INFO(run.err);
  CHECK_THAT(run.out, StartsWith("False\n1\nresults/r.json has no value for A total"));
}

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
    const Finished run = sandbox.shell("python3 reproduce/main.py" + one_paper);
    CHECK(run.status == 1);
    CHECK_THAT(run.err, Contains("where neither dominates. It was borne out, and is now not borne out"));
    CHECK_THAT(sandbox.read("figures/index.html"), Contains("where neither dominates.<br><b>Not borne out."));
  }
  SECTION("a change of verdict gives status 1, until it is stored") {
    const std::string verdicts = "reproduce/verdicts/chesson-kuang.json";
    const std::string before = sandbox.read(verdicts);
    REQUIRE(sandbox.shell("sed -i '/Figure 3: a:/s/borne/not borne/; /Figure 3: b:/d' " + verdicts).status == 0);
    const Finished run = sandbox.shell("python3 reproduce/main.py" + one_paper);
    CHECK(run.status == 1);
    CHECK_THAT(run.err, Contains("It was not borne out, and is now borne out") && Contains("It was not listed"));
    CHECK(sandbox.shell("python3 reproduce/main.py" + one_paper + " --store-verdicts").status == 0);
    CHECK(sandbox.read(verdicts) == before);
  }
  SECTION("a run that fails is shown, and gives status 1") {
    sandbox.write(path, model + "species\n");
    CHECK(sandbox.shell("python3 reproduce/main.py" + one_paper).status == 1);
    CHECK_THAT(sandbox.read("figures/index.html"), Contains("could not be computed") && !Contains("Borne out."));
  }
}
