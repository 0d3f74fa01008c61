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
  check_decomposition(shipped("intertidal"), predator_terms,
                      {{"B", {7.200, 7.465, -0.213, -0.094, 0.041}, 0.02},
                       {"C", {8.080, 8.366, -0.211, -0.132, 0.057}, 0.02},
                       {"L", {4.184, 4.369, -0.150, -0.071, 0.035}, 0.02}});
  check_decomposition(
      shipped("intertidal") + "--scenario low", predator_terms,
      {{"B", {4.956, 5.192, -0.227, -0.015, 0.006}, 0.02}, {"L", {2.144, 2.299, -0.139, -0.031, 0.014}, 0.02}});
}

TEST_CASE("the intertidal web gives its reference medians for the published measure") {
  const std::vector<std::tuple<std::string, std::string, std::vector<double>>> references = {
      {"high", "B", {1.29, 1.59, 1.45, 1.25, -3.0}},
      {"high", "C", {2.89, 3.18, 2.79, 2.49, -5.8}},
      {"high", "L", {-0.04, 0.036, -0.01, 0.02, -0.09}},
      {"low", "B", {0.39, 0.29, 0.64, 0.28, -0.83}},
      {"low", "L", {-0.32, 0.018, -1.09, 0.016, 0.62}}};
  for (const auto& [supply, invader, medians] : references) {
    std::string command = "decompose " + shipped("intertidal") + "--scheme intertidal-release --each";
    command.append(" --scenario ").append(supply).append(" --invader ").append(invader);
    const Table table = analyse(command).table;
    for (std::size_t k = 0; k < medians.size(); ++k) {
      INFO(supply << " " << invader << " " << predator_terms[k]);
      const std::vector<double> values = table.where("term", predator_terms[k]).column("mean");
      CHECK(values.size() == 500);
      check_near(median(values), medians[k], std::max(0.03, 0.2 * std::abs(medians[k])));
    }
  }
}
