#pragma once

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "tests/support/sandbox.hpp"

namespace foodweb::testing {

using Words = std::vector<std::string>;

inline const Words predator_terms = {"total", "delta_0", "delta_E", "delta_P", "delta_EP"};
inline const Words competition_terms = {
    "total", "delta_0", "delta_E", "delta_C", "delta_EC_independent", "delta_EC_covariance"};

/// A shipped model, as a word of a command.
inline std::string shipped(const std::string& name) { return "\"$SOURCE/models/" + name + ".fw\" "; }

struct Analysis {
  Table table;
  std::string messages;
};

inline Analysis analyse(const std::string& arguments) {
  const Finished run = Sandbox().foodweb(arguments + " --format csv");
  INFO("foodweb " << arguments << "\n" << run.err);
  REQUIRE(run.status == 0);
  return {Table(run.out), run.err};
}

inline void check_near(double found, double expected, double tolerance) {
  INFO("found " << found << ", expected " << expected);
  CHECK(std::abs(found - expected) <= tolerance);
}

/// One species' reference values, in the order of the terms.
struct Reference {
  std::string species;
  std::vector<double> values;
  double tolerance;
  /// The tolerance of single terms, where it differs.
  std::vector<std::pair<std::string, double>> wider{};
};

inline void check_references(const Table& table, const Words& terms, const std::vector<Reference>& references) {
  for (const Reference& reference : references) {
    REQUIRE(reference.values.size() == terms.size());
    for (std::size_t k = 0; k < terms.size(); ++k) {
      INFO(reference.species << " " << terms[k]);
      double tolerance = reference.tolerance;
      for (const auto& [term, wider] : reference.wider) tolerance = term == terms[k] ? wider : tolerance;
      check_near(table.value(reference.species, terms[k]), reference.values[k], tolerance);
    }
  }
}

/// Runs `decompose`, checks the references and hands the result back.
inline Analysis check_decomposition(const std::string& arguments, const Words& terms,
                                    const std::vector<Reference>& references) {
  INFO("foodweb decompose " << arguments);
  Analysis analysis = analyse("decompose " + arguments);
  check_references(analysis.table, terms, references);
  return analysis;
}

/// Abundances at one time, to a relative tolerance.
inline void check_state(const Table& series, const std::string& time, const Words& species,
                        const std::vector<double>& expected, double tolerance) {
  const Table row = series.where("t", time);
  REQUIRE(row.rows.size() == 1);
  REQUIRE(species.size() == expected.size());
  for (std::size_t k = 0; k < species.size(); ++k) {
    INFO(species[k] << " at t = " << time);
    check_near(row.column(species[k])[0], expected[k], tolerance * expected[k]);
  }
}

inline double median(std::vector<double> values) {
  REQUIRE_FALSE(values.empty());
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace foodweb::testing
