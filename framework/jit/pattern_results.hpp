// Cuts a routine's graph into results, each of which is one pattern applied to slots and to earlier results.
#pragma once

#include "framework/jit/loop_plan.hpp"

namespace foodweb {

/// A slot, or a position among the results.
struct Operand {
  bool is_slot = false;
  std::uint32_t index = 0;
};

struct PatternResult {
  std::size_t pattern = 0;
  std::size_t entries = 1;
  std::vector<Operand> rows;
  std::vector<double> numbers;
};

struct PatternResults {
  std::vector<PatternResult> results;  // each after those that it reads
  std::vector<std::uint32_t> of_roots;
};

PatternResults cut_into_patterns(const std::vector<Expr>& roots, Patterns& patterns);

/// A result that copies one operand.
PatternResult copy_of(Operand operand, Patterns& patterns);

}  // namespace foodweb
