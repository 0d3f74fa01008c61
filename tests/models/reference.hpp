// Runs the shipped models, and compares their results with reference values.
#pragma once

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

namespace foodweb::testing {

using Words = std::vector<std::string>;

inline const Words predator_terms = {"total", "delta_0", "delta_E", "delta_P", "delta_EP"};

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
};

inline void check_references(const Table& table, const Words& terms, const std::vector<Reference>& references) {
  for (const Reference& reference : references) {
    REQUIRE(reference.values.size() == terms.size());
    for (std::size_t k = 0; k < terms.size(); ++k) {
      INFO(reference.species << " " << terms[k]);
      check_near(table.value(reference.species, terms[k]), reference.values[k], reference.tolerance);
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

/// One case of a program in tests/reference.
inline Table stored(const std::string& program, const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(FOODWEB_SOURCE_DIR "/tests/reference/values/" + program + ".csv").rdbuf();
  Table values = Table(text.str()).where("case", name);
  INFO(program << ": " << name);
  REQUIRE_FALSE(values.rows.empty());
  return values;
}

/// To four standard errors of the difference. They come from the reference's spread, so that a fault in foodweb cannot
/// widen them.
inline void check_stored_value(const Table& values, const std::string& species, const std::string& term, double found,
                               double replicates) {
  constexpr double solver_error = 2e-5;
  constexpr double smallest_effect = 0.001;
  const double expected = values.value(species, term, "value");
  const double sd = values.value(species, term, "sd");
  const double stored_error = sd / std::sqrt(values.value(species, term, "replicates"));
  const double error = std::hypot(stored_error, sd / std::sqrt(replicates));
  const double tolerance = 4 * error + solver_error;
  INFO(species << " " << term);
  check_near(found, expected, tolerance);
  INFO("zero must not pass for an effect; if it does, use more replicates");
  if (std::abs(expected) >= std::max(smallest_effect, 4 * stored_error)) CHECK(tolerance < std::abs(expected));
}

inline void check_stored(const Table& table, const Table& values) {
  const Words species = values.texts("species");
  const Words terms = values.texts("term");
  for (std::size_t k = 0; k < terms.size(); ++k) {
    check_stored_value(values, species[k], terms[k], table.value(species[k], terms[k]),
                       table.value(species[k], terms[k], "replicates"));
  }
}

inline Analysis check_decomposition(const std::string& arguments, const Table& values) {
  INFO("foodweb decompose " << arguments);
  Analysis analysis = analyse("decompose " + arguments);
  check_stored(analysis.table, values);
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
