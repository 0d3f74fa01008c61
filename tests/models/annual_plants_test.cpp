#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("annual plants give their reference values, with and without the predator") {
  check_decomposition(shipped("annual-plants") + "--without P --replicates 400",
                      stored("annuals", "without the predator"));
  check_decomposition(shipped("annual-plants") + "--replicates 400", stored("annuals", "shipped"));
}

TEST_CASE("the germination of annual plants covaries with crowding and not with predation") {
  const Table table = analyse("decompose " + shipped("annual-plants") +
                              "--scheme factorial --option channels=environment,crowding,predation --replicates 64")
                          .table;
  for (const char* plant : {"N[1]", "N[2]"}) {
    const std::string with_predation = "delta_environment:predation_covariance";
    const double error = table.value(plant, with_predation, "se");
    CHECK(error < 0.001);
    check_near(table.value(plant, with_predation), 0, 3 * error);
    CHECK(table.value(plant, "delta_environment:crowding_covariance") > 0.15);
  }
}

TEST_CASE("the predator invades one annual plant above a yield of 32.4") {
  const Table table =
      analyse("boundary " + shipped("annual-plants") + "--scenario one --invader P --solve 'Y[1]=10:100'").table;
  check_near(table.value("P", "Y[1]"), 32.4, 0.2);
  for (const std::string yield : {"32", "33"}) {
    check_stored(analyse("invade " + shipped("annual-plants") + "--invader P --set 'Y=[" + yield + "]'").table,
                 stored("annuals", "one plant of yield " + yield));
  }
}

TEST_CASE("the small-variance terms of annual plants are those of the paper's formulas") {
  check_decomposition(
      shipped("annual-plants") + "--scheme small-variance --set shape=50 --set 'Y=[10,10.05]' --without P",
      {"fitness", "storage", "total"}, {{"N[1]", {-0.0030, 0.0102, 0.0071}, 0.0005}});
}

TEST_CASE("the predator narrows the region in which two annual plants coexist") {
  // The plants differ only in yield, so the region's other edge is the mirror image of this one.
  const auto least_yields = [](const std::string& setting) {
    return analyse("boundary " + shipped("annual-plants") +
                   "--invader 'N[1]' --solve 'Y[1]=2:100' --vary 'Y[2]=20,50,80' --replicates 16 " + setting)
        .table.column("mean");
  };
  const std::vector<double> resident = {20, 50, 80};
  const std::vector<double> alone = least_yields("--without P");
  const std::vector<double> eaten = least_yields("");
  REQUIRE(alone.size() == 3);
  REQUIRE(eaten.size() == 3);
  check_near(eaten[0], alone[0], 0.01);  // a yield of 20 cannot feed the predator
  for (const std::size_t k : {1U, 2U}) {
    CHECK(eaten[k] < resident[k]);
    CHECK(std::log(resident[k] / eaten[k]) < 0.5 * std::log(resident[k] / alone[k]));
  }
}

TEST_CASE("five annual plants persist without the predator, and with it only the first is lost") {
  const std::string command = "decompose " + shipped("annual-plants") +
                              "--scenario five --scheme stability --steps 100000 --burn-in 90000 --replicates 8";
  CHECK(analyse(command + " --without P").table.value("guild", "persisted") == 1);
  const Table eaten = analyse(command).table;
  CHECK(eaten.value("N[1]", "persisted") == 0);
  for (const char* plant : {"N[2]", "N[3]", "N[4]", "N[5]"}) CHECK(eaten.value(plant, "persisted") == 1);
}

TEST_CASE("a selective predator favours the annual plant that it attacks less") {
  const std::string command = "invade " + shipped("annual-plants") + "--replicates 16";
  const Table even = analyse(command + " --set a=0.15").table;
  const Table selective = analyse(command + " --scenario selective").table;
  CHECK(selective.value("N[1]", "invader") > even.value("N[1]", "invader") + 0.1);
  CHECK(selective.value("N[2]", "invader") < even.value("N[2]", "invader") - 0.1);
}

TEST_CASE("the variant that draws the annual plants' figures is the shipped model") {
  const Table shipped_rates = analyse("invade " + shipped("annual-plants") + "--replicates 64").table;
  const Table variant_rates =
      analyse("invade \"$SOURCE/reproduce/seed-bank.fw\" --set Y1=45 --set Y2=50 --replicates 128").table;
  for (const char* plant : {"N[1]", "N[2]"}) {
    const double error =
        std::hypot(shipped_rates.value(plant, "invader", "se"), variant_rates.value(plant, "invader", "se"));
    check_near(variant_rates.value(plant, "invader"), shipped_rates.value(plant, "invader"), 4 * error);
  }
}
