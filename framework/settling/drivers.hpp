// What a growth rate depends on, however indirectly.
#pragma once

#include <optional>
#include <set>

#include "dsl/web.hpp"

namespace foodweb {

struct Drivers {
  std::set<std::size_t> species;    // the invader too
  std::set<QuantityId> quantities;  // all that their equations and pulses read
  std::vector<Expr> rules;          // those equations and pulses
  std::optional<std::size_t> invader;
};

/// For the invader, or without one for all species that are not `absent`. Nothing acts through an absent species.
Drivers find_drivers(const Web& web, const std::set<std::size_t>& absent, std::optional<std::size_t> invader);

}  // namespace foodweb
