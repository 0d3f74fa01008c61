// A routine as loops: each applies one small formula to the entries of an index table.
#pragma once

#include <cstdint>
#include <map>

#include "framework/jit/routine.hpp"

namespace foodweb {

/// What a loop does. In `formula`, symbol 2k is an entry's k-th row and symbol 2k + 1 its k-th number.
struct Pattern {
  Expr formula;
  /// If it is not Op::constant, each result combines any number of entries by this: a sum, `and`, `or`, min or max.
  Op reduction = Op::constant;
  std::size_t rows = 0;
  std::size_t numbers = 0;
};

/// The patterns of some routines. Their number depends on the kinds of formula, and not on how many there are of each.
class Patterns {
 public:
  std::size_t find_or_add(const Pattern& pattern);
  Graph graph;
  std::vector<Pattern> all;

 private:
  std::map<std::pair<std::uint32_t, Op>, std::size_t> positions_;
};

struct LoopPlan {
  struct Loop {
    std::size_t pattern = 0;
    std::size_t results = 0;
    std::size_t first_row = 0;
    std::size_t first_number = 0;
  };
  std::vector<Loop> loops;  // in the order in which they run
  /// For each result its own row, then for a reduction the number of entries, then each entry's rows. A row is given
  /// in bytes from the first slot. Those below zero are scratch.
  std::vector<std::int32_t> rows;
  std::vector<double> numbers;
  std::optional<std::int32_t> signal;
  std::size_t scratch = 0;  // doubles
};

/// For `width` lanes at a time of slots that lie `stride` doubles apart. A long sum is added up in another order than
/// it is written in, but always in the same one.
LoopPlan plan_loops(const Routine& routine, Patterns& patterns, std::size_t width, std::size_t stride);

}  // namespace foodweb
