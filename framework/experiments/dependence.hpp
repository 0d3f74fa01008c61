// The quantities that a species' equations and pulses read, directly or through others.
#pragma once

#include <set>

#include "dsl/web.hpp"

namespace foodweb {

struct Dependence {
  std::set<QuantityId> all;
  std::set<QuantityId> lagged;  // those that are read from an earlier step
};

/// The search includes the `barriers` that it meets, but does not go through them.
Dependence dependence(const Web& web, std::size_t species, const std::set<QuantityId>& barriers);

}  // namespace foodweb
