#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("the intertidal web with constant supply follows the published script") {
  const std::string command = "simulate " + shipped("intertidal") + "--steps 120 --set 'supply_variance=[0,0,0,0]'";
  const Words species = {"B", "C", "L", "W", "P"};
  const Table high = analyse(command).table;
  check_state(high, "1", species, {0, 0, 232.360732323, 87.42, 7.5553224145}, 1e-8);
  check_state(high, "12", species, {1622.98851847, 4015.62921516, 183.271012509, 44.2605892777, 8.3290286582}, 1e-8);
  check_state(high, "120", species, {2659.56622061, 6685.25460624, 141.899958541, 0.0657615373666, 8.32902792944},
              1e-8);
  check_state(analyse(command + " --scenario low").table, "120", species,
              {333.022885322, 1019.8825863, 71.4284614519, 6.29255321505, 8.05014467477}, 1e-8);
}

TEST_CASE("each intertidal scenario raises the supply of its own species alone") {
  const Words scenarios = {"balanus_high", "chthamalus_high", "limpets_high", "sea_stars_high"};
  const auto larvae = [](const std::string& scenario) {
    return analyse("simulate " + shipped("intertidal") + "--steps 5 --show larvae --scenario " + scenario).table;
  };
  const Table high = larvae("high");
  const Table low = larvae("low");
  for (std::size_t raised = 0; raised < scenarios.size(); ++raised) {
    const Table mixed = larvae(scenarios[raised]);
    for (std::size_t k = 0; k < scenarios.size(); ++k) {
      const std::string name = "larvae[" + std::to_string(k + 1) + "]";
      INFO(scenarios[raised] << " " << name);
      CHECK(high.texts(name) != low.texts(name));
      CHECK(mixed.texts(name) == (k == raised ? high : low).texts(name));
    }
  }
}

TEST_CASE("the intertidal web gives its reference values for the log growth of one individual") {
  const std::string supply = GENERATE("high", "low");
  check_decomposition(shipped("intertidal") + "--scenario " + supply, stored("intertidal", supply + " supply"));
}

TEST_CASE("the intertidal web gives its reference medians for the published measure") {
  constexpr std::size_t replicates = 5000;
  const std::string supply = GENERATE("high", "low");
  INFO(supply << " supply");
  const Table references = stored("intertidal", "release at " + supply + " supply");
  const Table table = analyse("decompose " + shipped("intertidal") + "--scheme intertidal-release --each --scenario " +
                              supply + " --replicates " + std::to_string(replicates))
                          .table;
  for (const char* invader : {"B", "C", "L"}) {
    for (const std::string& term : predator_terms) {
      const std::vector<double> values = table.where("species", invader).where("term", term).column("mean");
      REQUIRE(values.size() == replicates);
      check_stored_value(references, invader, term, median(values), replicates);
    }
  }
}
