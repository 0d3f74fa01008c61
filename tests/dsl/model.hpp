// Loads small models for the front end's tests, and evaluates their expressions.
#pragma once

#include <map>
#include <string>

#include "dsl/constants.hpp"
#include "dsl/expression/fold.hpp"
#include "dsl/load.hpp"
#include "tests/support/catch.hpp"

namespace foodweb::test {

/// For models that are about something other than their species.
inline const std::string a_species = "\nspecies N { initial = 1; growth = 1 - N }\n";

/// A loaded web, whose expressions can be evaluated at given abundances, noise and time.
struct Model {
  explicit Model(const std::string& text, const Overrides& overrides = {})
      : web(load_web({"test.fw", text}, overrides)) {}

  [[nodiscard]] QuantityId id(const std::string& name) const {
    const std::vector<QuantityId> found = web.find(name);
    REQUIRE(found.size() == 1);
    return found[0];
  }
  [[nodiscard]] const Quantity& quantity(const std::string& name) const { return web.quantities[id(name)]; }

  [[nodiscard]] double evaluate(Expr expression) const {
    const Constants constants = resolve_constants(web, changes);
    Fold<double> value_of = interpreter([&](std::size_t symbol) {
      const Quantity& named = web.quantities[symbol];
      if (at.contains(named.name)) return at.at(named.name);
      if (named.kind == Quantity::Kind::parameter) return constants.values[symbol];
      if (named.kind == Quantity::Kind::next) return evaluate(web.states[named.index].change);
      REQUIRE((named.kind == Quantity::Kind::let || named.kind == Quantity::Kind::total));
      return evaluate(named.definition);
    });
    return value_of(expression);
  }
  [[nodiscard]] double value(const std::string& name) const { return evaluate(web.graph->symbol(id(name))); }
  [[nodiscard]] std::vector<double> values(const std::string& name) const {
    std::vector<double> all;
    for (const QuantityId member : web.find(name)) all.push_back(evaluate(web.graph->symbol(member)));
    return all;
  }
  [[nodiscard]] double change(const std::string& state) const {
    return evaluate(web.states[quantity(state).index].change);
  }
  [[nodiscard]] std::vector<std::string> names(const std::vector<QuantityId>& ids) const {
    std::vector<std::string> all;
    all.reserve(ids.size());
    for (const QuantityId member : ids) all.push_back(web.quantities[member].name);
    return all;
  }

  Web web;
  std::map<std::string, double> at;
  ParameterChanges changes;
};

using Numbers = std::vector<double>;
using Words = std::vector<std::string>;

inline Approx near(double expected) { return Approx(expected).epsilon(1e-13).margin(1e-15); }

inline std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int k = 0; k < count; ++k) all += text;
  return all;
}

}  // namespace foodweb::test
