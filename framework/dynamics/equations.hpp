#pragma once

#include "framework/dynamics/context.hpp"
#include "framework/solvers/ode.hpp"

namespace foodweb {

/// The differential equations of a kernel, with the names to blame when they cannot be solved.
struct Equations {
  struct Owner {
    std::string subject;
    Span span;
  };
  Ode ode;
  std::vector<Owner> owners;  // one for each variable

  void add(const Ode::Variable& variable, Owner owner) {
    ode.variables.push_back(variable);
    owners.push_back(std::move(owner));
  }
};

/// The error floor of an abundance that only relative error matters for. Abundances are rescaled long before it.
constexpr double negligible_abundance = 1e-290;

}  // namespace foodweb
