#pragma once

#include "framework/experiments/cases.hpp"

namespace foodweb {

/// What one call of a scheme gave. It is the unit of work that threads, ranks and checkpoints pass around.
struct Findings {
  struct Term {
    std::string species;
    std::string name;
    std::vector<double> values;  // by lane
    std::vector<double> errors;  // the standard error within each replicate, if it is known
  };
  std::vector<Term> terms;
  std::vector<std::string> failures;  // by lane; empty for a sound one
  std::vector<Notice> notices;
  std::vector<std::string> options_read;
  std::string method;
  unsigned solvers_used = 0;

  /// If not empty, the whole command stops with this finished message.
  std::string fatal;
  bool is_input_at_fault = false;

  /// Takes over the failures, the notices and the solvers used.
  void absorb(Cases&& cases);
};

/// Exact, and the same on every machine. Checkpoints store this, so decode must go on reading what it reads today.
std::vector<std::uint8_t> encode(const Findings& findings);
Findings decode(const std::vector<std::uint8_t>& bytes);

}  // namespace foodweb
