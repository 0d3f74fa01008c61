// Functional responses, built in or from a plugin.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dsl/expression/graph.hpp"

namespace foodweb {

/// One prey of an `eats` statement, as a functional response sees it.
struct PreyInputs {
  Expr exposed;
  Expr preference;
  std::map<std::string, Expr> arguments;  // all of the response's own, defaults filled in
};

struct ResponseDefinition {
  struct Argument {
    std::string name;
    std::optional<double> fallback;
  };
  std::string name;
  std::vector<Argument> arguments;  // without `efficiency`, `exposed` and `preference`, which every response takes
  std::string help;
  std::string citation;
  /// The flux from each prey. If it throws a std::exception, its text becomes an error at the link.
  std::function<std::vector<Expr>(Expr consumer, const std::vector<PreyInputs>& prey)> fluxes;
  /// Its consumers search the same prey at random within one discrete step. `fluxes` then gives the mean number of
  /// attacks on each prey individual, and the consumers share those that are found in proportion to their attacks.
  bool shares_prey = false;
};

const std::vector<ResponseDefinition>& built_in_responses();

}  // namespace foodweb
