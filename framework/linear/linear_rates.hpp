// Per-capita rates that are linear in the abundances, and their equilibria.
#pragma once

#include <variant>

#include "framework/experiments/compiled_web.hpp"

namespace foodweb {

/// Why a web's per-capita rates are not linear in the abundances and constant in time.
struct NotLinear {
  Span span;
  std::string reason;
};

/// For the species that are not removed, in the web's order. In discrete time the rate is ln(N'/N) per unit of time.
std::variant<LinearRates, NotLinear> linear_rates(const CompiledWeb& compiled, const Constants& constants);

struct Equilibrium {
  std::optional<std::vector<double>> abundances;
  /// The `others` met at a saddle, so where they end depends on how they start. There are no abundances then.
  bool is_ambiguous = false;
};

/// As Batch::equilibrium.
Equilibrium equilibrium(const LinearRates& rates, const std::vector<std::size_t>& members,
                        const std::vector<std::size_t>& others);

/// The per-capita rate of one species at some abundances.
double rate_at(const LinearRates& rates, std::size_t species, const std::vector<double>& abundances);

}  // namespace foodweb
