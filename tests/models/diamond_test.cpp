#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("the diamond without noise follows the reference path") {
  const std::string solver = GENERATE("rk", "cvode");
  const Table series =
      analyse("simulate " + shipped("diamond") + "--set sigma=0 --steps 50 --tolerance 1e-11 --solver " + solver).table;
  check_state(series, "10", {"R", "C2", "P"}, {0.39942583, 0.1419742, 1.14876034}, 1e-6);
  check_state(series, "10", {"C1"}, {7.627e-05}, 1e-4);  // known to four digits
  check_state(series, "50", {"R", "C2", "P"}, {0.40175291, 1.11303322, 0.24163909}, 1e-6);
}

TEST_CASE("the diamond decomposes as published, and the loss of its predator earns only a note") {
  const Analysis run = check_decomposition(shipped("diamond"), stored("diamond", "shipped"));
  CHECK(run.table.value("C1", "total", "replicates") == 500);
  CHECK_THAT(run.messages, Contains("note: P dies out") && Contains("without C1") && !Contains("warning"));
}

TEST_CASE("the diamond's other settings give their reference values") {
  // A competitor's growth is linear in its own mortality, so the sign of rho does not matter.
  const auto [setting, name] = GENERATE(table<std::string, std::string>({
      {"--invader C2 --option hold=fixed", "fixed predator"},
      {"--invader C2 --set rho=0.75", "rho 0.75"},
      {"--invader C2 --set rho=-0.75", "rho 0.75"},
      {"--scenario cholesky", "cholesky"},
      {"--invader C2 --set omega=0.9 --set sigma=0.1", "sigma 0.1"},
      {"--invader C2 --set omega=0.9 --set sigma=0.7", "sigma 0.7"},
  }));
  check_decomposition(shipped("diamond") + setting, stored("diamond", name));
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
  for (const std::string omega : {"0.5", "0.6", "0.8", "0.9"}) {
    INFO("omega = " << omega);
    check_stored(table.where("omega", omega), stored("diamond", "omega " + omega));
  }
}

TEST_CASE("the diamond with three competitors gives its reference values, and warns of lost residents") {
  const Analysis run =
      check_decomposition(shipped("diamond-3c") + "--replicates 1000", stored("diamond", "three competitors"));
  CHECK_THAT(run.messages, Contains("warning: the resident") && Contains("held") && Contains("assemble"));

  const Analysis second =
      check_decomposition(shipped("diamond-3c") + "--scenario second --invader C2", stored("diamond", "second set"));
  CHECK_THAT(second.messages, Contains("warning: the resident"));
}

TEST_CASE("the diamond with two predators gives its reference values, and warns of lost residents") {
  const Analysis run = check_decomposition(shipped("diamond-3c2p") + "--invader C1 --invader C2 --replicates 1000",
                                           stored("diamond", "two predators"));
  CHECK_THAT(run.messages, Contains("warning: the resident") && Contains("held"));
}
