// Reads the verdicts and warnings of a command.
#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

namespace foodweb::testing {

class Verdicts {
 public:
  Verdicts(const Sandbox& sandbox, const std::string& command) {
    const Finished run = sandbox.foodweb(command + " --format json");
    INFO(command << "\n" << run.err);
    REQUIRE(run.status == 0);
    result = nlohmann::json::parse(run.out);
    messages = run.err;
  }

  [[nodiscard]] const nlohmann::json& of(const std::string& species) const {
    for (const nlohmann::json& verdict : result.at("verdicts")) {
      if (verdict.at("species") == species) return verdict;
    }
    throw std::runtime_error("there is no verdict for " + species);
  }

  /// The verdict follows from the sign of the rate.
  void check(const std::string& species, double rate, double tolerance) const {
    INFO(of(species) << "\n" << messages);
    CHECK(of(species).at("verdict") == (rate > 0 ? "can invade" : "cannot invade"));
    CHECK(std::abs(of(species).at("rate").get<double>() - rate) <= tolerance);
  }

  void check_withheld(const std::string& species, const std::string& reason) const {
    INFO(of(species));
    CHECK(of(species).at("verdict") == "too close to call");
    CHECK(of(species).value("withheld", false));
    CHECK_THAT(of(species).value("reason", ""), Contains(reason));
    CHECK_THAT(messages, Contains("warning: no verdict for " + species + ": ") && Contains(reason));
  }

  /// The settings that the first warning advises.
  [[nodiscard]] std::string advised() const {
    const std::size_t start = messages.find("Try --steps");
    REQUIRE(start != std::string::npos);
    return messages.substr(start + 3, messages.find(',', start) - start - 3);
  }

  nlohmann::json result;
  std::string messages;
};

}  // namespace foodweb::testing
