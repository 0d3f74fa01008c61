#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("three trophic levels give their reference overlap, and simulation the same invasion rates") {
  const Analysis run =
      check_decomposition(shipped("three-levels"), {"sensitivity", "fitness", "invader"},
                          {{"N[1]", {0.8944272, 0.559017, 0.28}, 1e-6}, {"N[2]", {0.8944272, 0.4472136, 0.125}, 1e-6}});
  check_references(run.table, {"rho", "rho_resources", "rho_predators"}, {{"N[1]:N[2]", {0.55, 0.5428571, 0.6}, 1e-6}});
  check_references(analyse("invade " + shipped("three-levels")).table, {"invader"},
                   {{"N[1]", {0.28}, 1e-6}, {"N[2]", {0.125}, 1e-6}});
}

TEST_CASE("the scenarios of three trophic levels give the patterns of Figures 3 and 4") {
  struct Pattern {
    std::string scenario;
    double resources, predators;  // the overlaps that the paper gives, to two decimals
    bool dips;                    // whether the joint overlap falls below both
  };
  const std::vector<Pattern> patterns = {{"both_partitioned", 0.33, 0.31, false},
                                         {"resources_partitioned", 0.33, 1, false},
                                         {"predators_partitioned", 1, 0.31, false},
                                         {"trade_off", 1, 1, true},
                                         {"no_trade_off", 1, 1, false}};
  for (const Pattern& pattern : patterns) {
    INFO(pattern.scenario);
    const Analysis run = analyse("sweep " + shipped("three-levels") + "--scheme niche-overlap --scenario " +
                                 pattern.scenario + " --vary predation=0.001,0.5,0.999");
    CHECK_THAT(run.messages, !Contains("warning"));
    check_references(run.table.where("predation", "0.5"), {"rho_resources", "rho_predators"},
                     {{"N[1]:N[2]", {pattern.resources, pattern.predators}, 0.005}});
    const std::vector<double> rho = run.table.where("term", "rho").column("mean");
    REQUIRE(rho.size() == 3);
    check_near(rho[0], pattern.resources, 0.01);
    check_near(rho[2], pattern.predators, 0.01);
    CHECK((rho[1] < std::min(rho[0], rho[2]) - 0.01) == pattern.dips);
  }
}
