#include "framework/jit/loop_plan.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "framework/jit/pattern_results.hpp"

namespace foodweb {
namespace {

/// Puts the results in order, and gives each a row: its slot if nothing still needs that slot's old value.
class Scheduler {
 public:
  Scheduler(const Routine& routine, Patterns& patterns, std::size_t width, std::size_t stride)
      : patterns_(patterns), width_(width), stride_(stride) {
    // Of two assignments to one slot, the later counts.
    std::unordered_set<std::uint32_t> assigned;
    std::vector<std::uint32_t> slots;
    std::vector<Expr> roots;
    for (auto one = routine.assignments.rbegin(); one != routine.assignments.rend(); ++one) {
      if (!assigned.insert(one->slot.index()).second) continue;
      slots.push_back(one->slot.index());
      roots.push_back(one->value);
    }
    if (!routine.signal.empty()) roots.push_back(routine.signal);
    PatternResults cut = cut_into_patterns(roots, patterns);
    for (PatternResult& result : cut.results) add(std::move(result));
    const std::size_t after_all = deepest_ + 1;
    for (std::size_t k = 0; k < slots.size(); ++k) {
      const std::uint32_t position = cut.of_roots[k];
      if (may_write(position, slots[k])) {
        steps_[position].row = bytes(slots[k] * stride_);
      } else {
        steps_.push_back({copy_of({false, position}, patterns), after_all, bytes(slots[k] * stride_)});
      }
    }
    if (!routine.signal.empty()) signal_ = cut.of_roots.back();
  }

  LoopPlan plan() {
    std::vector<std::uint32_t> order(steps_.size());
    std::iota(order.begin(), order.end(), 0);
    // Sums of one length come together, so that the CPU foresees where each ends.
    std::ranges::stable_sort(order, {}, [&](std::uint32_t k) {
      return std::tuple(steps_[k].level, steps_[k].result.pattern, steps_[k].result.entries);
    });
    for (const Step& step : steps_) {
      for (const Operand operand : step.result.rows) {
        if (!operand.is_slot) ++steps_[operand.index].readers;
      }
    }
    if (signal_) ++steps_[*signal_].readers;
    const Step* previous = nullptr;
    for (const std::uint32_t position : order) {
      Step& step = steps_[position];
      if (previous == nullptr || previous->level != step.level || previous->result.pattern != step.result.pattern)
        plan_.loops.push_back({step.result.pattern, 0, plan_.rows.size(), plan_.numbers.size()});
      write(step);
      previous = &step;
    }
    if (signal_) plan_.signal = steps_[*signal_].row;
    return std::move(plan_);
  }

 private:
  struct Step {
    PatternResult result;
    std::size_t level = 0;  // above those of the results that it reads
    std::optional<std::int32_t> row;
    std::size_t readers = 0;  // that have yet to run
  };
  /// The highest level at which a slot is read, and the step that does so if there is only one.
  struct LastRead {
    std::size_t level = 0;
    std::optional<std::size_t> only_reader;
  };

  static std::int32_t bytes(std::size_t doubles) {
    if (doubles > std::numeric_limits<std::int32_t>::max() / sizeof(double)) throw std::bad_alloc();
    return static_cast<std::int32_t>(doubles * sizeof(double));
  }

  void add(PatternResult result) {
    std::size_t level = 0;
    for (const Operand operand : result.rows)
      level = std::max(level, operand.is_slot ? 0 : steps_[operand.index].level);
    deepest_ = std::max(deepest_, ++level);
    for (const Operand operand : result.rows) {
      if (!operand.is_slot) continue;
      LastRead& last = last_reads_[operand.index];
      if (level > last.level) last = {level, steps_.size()};
      if (level == last.level && last.only_reader != steps_.size()) last.only_reader.reset();
    }
    steps_.push_back({std::move(result), level});
  }

  bool may_write(std::uint32_t position, std::uint32_t slot) {
    const LastRead& last = last_reads_[slot];
    return !steps_[position].row && (last.level < steps_[position].level || last.only_reader == position);
  }

  void write(Step& step) {
    std::vector<std::int32_t> read;
    for (const Operand operand : step.result.rows) {
      read.push_back(operand.is_slot ? bytes(operand.index * stride_) : *steps_[operand.index].row);
      if (!operand.is_slot && --steps_[operand.index].readers == 0 && read.back() < 0)
        free_rows_.push_back(read.back());
    }
    if (!step.row) step.row = take_scratch_row();
    plan_.rows.push_back(*step.row);
    if (patterns_.all[step.result.pattern].reduction != Op::constant)
      plan_.rows.push_back(static_cast<std::int32_t>(step.result.entries));
    plan_.rows.insert(plan_.rows.end(), read.begin(), read.end());
    plan_.numbers.insert(plan_.numbers.end(), step.result.numbers.begin(), step.result.numbers.end());
    ++plan_.loops.back().results;
  }

  /// Scratch rows hold only the lanes at hand, so they lie close. They end where the last lanes' would meet the slots.
  std::int32_t take_scratch_row() {
    if (free_rows_.empty()) {
      plan_.scratch = plan_.scratch == 0 ? stride_ : plan_.scratch + width_;
      return -bytes(plan_.scratch);
    }
    const std::int32_t row = free_rows_.back();
    free_rows_.pop_back();
    return row;
  }

  Patterns& patterns_;
  std::size_t width_;
  std::size_t stride_;
  std::vector<Step> steps_;
  std::size_t deepest_ = 0;
  std::unordered_map<std::uint32_t, LastRead> last_reads_;  // by slot
  std::optional<std::uint32_t> signal_;
  std::vector<std::int32_t> free_rows_;
  LoopPlan plan_;
};

}  // namespace

std::size_t Patterns::find_or_add(const Pattern& pattern) {
  const auto [position, is_new] = positions_.try_emplace({pattern.formula.id(), pattern.reduction}, all.size());
  if (is_new) all.push_back(pattern);
  return position->second;
}

LoopPlan plan_loops(const Routine& routine, Patterns& patterns, std::size_t width, std::size_t stride) {
  return Scheduler(routine, patterns, width, stride).plan();
}

}  // namespace foodweb
