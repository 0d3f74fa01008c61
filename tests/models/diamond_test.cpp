#include "tests/models/reference.hpp"

using namespace foodweb::testing;
using Catch::Contains;

TEST_CASE("the diamond without noise follows the reference path") {
  const std::string solver = GENERATE("rk", "cvode");
  const Table series =
      analyse("simulate " + shipped("diamond") + "--set sigma=0 --steps 50 --tolerance 1e-11 --solver " + solver).table;
  check_state(series, "10", {"R", "C2", "P"}, {0.39942583, 0.1419742, 1.14876034}, 1e-6);
  check_state(series, "10", {"C1"}, {7.627e-05}, 1e-4);  // known to four digits
  check_state(series, "50", {"R", "C2", "P"}, {0.40175291, 1.11303322, 0.24163909}, 1e-6);
}

TEST_CASE("the diamond decomposes as published, and the loss of its predator earns only a note") {
  const Analysis run = check_decomposition(
      shipped("diamond"), predator_terms,
      {{"C1", {0.1493, 0.1520, -0.0027, 0, 0}, 0.004}, {"C2", {0.0611, 0.0203, 0.0283, 0.0549, -0.0424}, 0.004}});
  CHECK(run.table.value("C1", "total", "replicates") == 500);
  CHECK_THAT(run.messages, Contains("note: P dies out") && Contains("without C1") && !Contains("warning"));
}

TEST_CASE("the diamond's other settings give their reference values") {
  const std::vector<std::pair<std::string, Reference>> settings = {
      {"--option hold=fixed", {"C2", {0.0611, 0.0271, 0.0270, 0.0484, -0.0415}, 0.004}},
      {"--set rho=0.75", {"C2", {0.0495, 0.0134, 0.0285, 0.0616, -0.0540}, 0.004}},
      {"--set rho=-0.75", {"C2", {0.0495, 0.0134, 0.0285, 0.0616, -0.0540}, 0.004}},
      {"--scenario cholesky", {"C1", {0.1232, 0.1303, -0.0071, 0, 0}, 0.006}},
      {"--scenario cholesky", {"C2", {0.008, -0.015, 0.022, 0.090, -0.089}, 0.006}},
      {"--set omega=0.9 --set sigma=0.1", {"C2", {0.0750, 0.0216, 0.0002, 0.0534, -0.0002}, 0.004}},
      {"--set omega=0.9 --set sigma=0.7", {"C2", {0.0175, -0.0065, 0.0212, 0.0778, -0.0750}, 0.004}}};
  for (const auto& [setting, reference] : settings) {
    check_decomposition(shipped("diamond") + setting + " --invader " + reference.species, predator_terms, {reference});
  }
}

TEST_CASE("the diamond without noise has environmental terms of exactly zero") {
  const Table table =
      check_decomposition(shipped("diamond") + "--set sigma=0 --replicates 1", predator_terms,
                          {{"C1", {0.1599, 0.1599, 0, 0, 0}, 0.004}, {"C2", {0.0813, 0.0274, 0, 0.0540, 0}, 0.004}})
          .table;
  for (const char* species : {"C1", "C2"}) {
    CHECK(table.value(species, "delta_E") == 0);
    CHECK(table.value(species, "delta_EP") == 0);
  }
}

TEST_CASE("a fixed predator can make the diamond's resident collapse, which warns") {
  // C1 collapses under a predator fixed above about 0.395, and the chaotic free run puts the mean on either side of
  // that. Noise with an sd of 1e-8 does nothing but give each replicate its own stretch of the chaos.
  const Analysis run = analyse("decompose " + shipped("diamond") +
                               "--set sigma=1e-4 --option hold=fixed --invader C2 --replicates 96 --each");
  CHECK_THAT(run.messages, Contains("warning: the resident C1 collapses"));
  const std::vector<double> baseline = run.table.where("term", "delta_0").column("mean");
  const std::vector<double> predation = run.table.where("term", "delta_P").column("mean");
  std::vector<double> collapsed_baseline;
  std::vector<double> collapsed_predation;
  for (std::size_t k = 0; k < baseline.size(); ++k) {
    if (predation[k] > 0) continue;
    collapsed_baseline.push_back(baseline[k]);
    collapsed_predation.push_back(predation[k]);
  }
  check_near(median(collapsed_baseline), 0.136, 0.004);
  check_near(median(collapsed_predation), -0.056, 0.004);
}

TEST_CASE("a sweep of the diamond gives the invasion rates of Figure 3") {
  const Table table = analyse("sweep " + shipped("diamond") + "--vary omega=0.5,0.6,0.8,0.9 --replicates 64").table;
  const std::vector<std::tuple<std::string, double, double>> points = {
      {"0.5", 0.133, -0.025}, {"0.6", 0.070, -0.025}, {"0.8", -0.152, 0.025}, {"0.9", 0.15, 0.057}};
  for (const auto& [omega, first, second] : points) {
    INFO("omega = " << omega);
    check_references(table.where("omega", omega), {"invader"}, {{"C1", {first}, 0.01}, {"C2", {second}, 0.01}});
  }
}

TEST_CASE("the diamond with three competitors gives its reference values, and warns of lost residents") {
  const Analysis run = check_decomposition(shipped("diamond-3c"), predator_terms,
                                           {{"C1", {0.1169, 0.1257, -0.0088, 0, 0}, 0.005},
                                            {"C2", {0.0219, 0.0144, 0.0004, -0.0101, 0.0173}, 0.005},
                                            {"C3", {0.0124, 0.0175, -0.0006, -0.0023, -0.0021}, 0.005}});
  CHECK_THAT(run.messages, Contains("warning: the resident") && Contains("held") && Contains("assemble"));

  const Analysis second = check_decomposition(shipped("diamond-3c") + "--scenario second --invader C2", predator_terms,
                                              {{"C2", {0.0355, 0.0188, 0.0069, -0.0243, 0.0342}, 0.005}});
  CHECK_THAT(second.messages, Contains("warning: the resident"));
}

TEST_CASE("the diamond with two predators gives its reference values, and warns of lost residents") {
  const Analysis run = check_decomposition(
      shipped("diamond-3c2p") + "--invader C1 --invader C2", predator_terms,
      {{"C1", {0.1387, 0.1404, -0.0025, 0.0007, 0.0001}, 0.005},
       {"C2", {0.0209, 0.0144, -0.0009, 0.035, -0.027}, 0.005, {{"delta_P", 0.012}, {"delta_EP", 0.012}}}});
  CHECK_THAT(run.messages, Contains("warning: the resident") && Contains("held"));
}
