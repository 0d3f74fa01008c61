#include "tests/models/reference.hpp"

using namespace foodweb::testing;

namespace {

const std::string constant_run = " --set sigma=0 --steps 5000 --burn-in 1000 --replicates 1";

/// The block that `search` prints, under a name of our own.
std::string found_scenario(const Sandbox& sandbox, const std::string& arguments, const std::string& name) {
  const Finished run = sandbox.foodweb("search " + arguments + constant_run);
  INFO(run.out << run.err);
  REQUIRE(run.status == 0);
  const std::size_t start = run.out.find("scenario found {");
  REQUIRE(start != std::string::npos);
  const std::size_t brace = run.out.find('{', start);
  return "scenario " + name + " " + run.out.substr(brace, run.out.find('}', brace) + 1 - brace) + "\n";
}

void check_persistence(const Sandbox& sandbox, const std::string& arguments, const Words& species) {
  const Table series = sandbox.table("simulate " + arguments + constant_run);
  REQUIRE(series.rows.size() >= 4000);
  for (const std::string& name : species) {
    INFO(name);
    CHECK(std::ranges::min(series.column(name)) >= 0.001);
  }
}

}  // namespace

TEST_CASE("search finds a third competitor for the diamond within the paper's bounds, and then a second predator") {
  const std::string seed = std::to_string(GENERATE(1, 2, 3, 4, 5));
  INFO("seed " << seed);
  const Sandbox sandbox;
  REQUIRE(sandbox.shell("cp " + shipped("diamond-3c") + "one.fw && cp " + shipped("diamond-3c2p") + "two.fw").status ==
          0);

  // The predator's preferences stay within a third of the diamond's 0.92 and 0.08.
  const std::string competitor =
      found_scenario(sandbox,
                     "one.fw --vary intake3=0:1 --vary mortality3=0:1 --vary half3=0:1 --vary use3=0:1 "
                     "--vary omega1=0.6134:1 --vary omega2=0.0534:0.1066 --require 'omega1 + omega2 < 1' --seed " +
                         seed,
                     "competitor");
  INFO(competitor);
  sandbox.write("one.fw", sandbox.read("one.fw") + competitor);
  check_persistence(sandbox, "one.fw --scenario competitor", {"R", "C1", "C2", "C3", "P"});

  // Each preference of the second predator exceeds 0.05.
  sandbox.write("two.fw", sandbox.read("two.fw") + competitor);
  const std::string predator =
      found_scenario(sandbox,
                     "two.fw --scenario competitor --vary intake_P2=0:1 --vary mortality_P2=0:1 --vary half_P2=0:1 "
                     "--vary psi1=0.05:0.9 --vary psi2=0.05:0.9 --require 'psi1 + psi2 < 0.95' --seed " +
                         seed,
                     "predator");
  INFO(predator);
  sandbox.write("two.fw", sandbox.read("two.fw") + predator);
  check_persistence(sandbox, "two.fw --scenario competitor --scenario predator", {"R", "C1", "C2", "C3", "P1", "P2"});
}
