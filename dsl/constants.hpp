// The numbers of a web at one point of parameter space.
#pragma once

#include <map>
#include <vector>

#include "dsl/web.hpp"

namespace foodweb {

/// New values for parameters that are not structural.
using ParameterChanges = std::map<QuantityId, double>;

/// How a noise group's standard normals z come from independent ones e: z = first e at step 0, and afterwards
/// z[i] = autocorrelation[i] z[i] + (later e)[i]. Both matrices are lower triangular, and stored whole, row by row.
struct NoiseFactors {
  std::vector<double> first;
  std::vector<double> later;
};

struct Constants {
  std::vector<double> values;         // by QuantityId; NaN for what is no parameter
  std::vector<NoiseFactors> factors;  // by noise group

  /// The value of an expression of parameters.
  [[nodiscard]] double evaluate(Expr expression) const;
};

/// Works out the parameters that follow from the changes. Throws InputError if one is not finite, a requirement fails,
/// or a group's correlations are impossible.
Constants resolve_constants(const Web& web, const ParameterChanges& changes = {});

}  // namespace foodweb
