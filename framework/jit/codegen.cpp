#include "framework/jit/codegen.hpp"

#include <llvm-c/Core.h>

namespace foodweb {
namespace {

using Carried = std::vector<LLVMValueRef>;

class LoopGenerator {
 public:
  LoopGenerator(LLVMModuleRef module, const std::string& name, const Pattern& pattern, Graph& graph,
                const CodeShape& shape)
      : code_(module, name, shape, true),
        builder_(code_.builder()),
        pattern_(pattern),
        graph_(graph),
        first_total_(2 * (pattern.rows + pattern.numbers + 1)) {}

  // The first two values that each loop carries are where it is in the rows and in the numbers, in bytes.
  void generate() {
    repeat(code_.parameter(3), {code_.integer(0), code_.integer(0)}, [&](const Carried& at) {
      LLVMValueRef target = code_.at(code_.parameter(0), table_entry(at[0], 0));
      Carried after = pattern_.reduction == Op::constant ? apply_once(at) : reduce(at);
      code_.store(after[2], target);
      after.resize(2);
      return after;
    });
    LLVMBuildRet(builder_, code_.integer(0, 32));
  }

 private:
  LLVMValueRef plus(LLVMValueRef value, std::size_t more) {
    return LLVMBuildAdd(builder_, value, code_.integer(more), "");
  }

  LLVMValueRef table_entry(LLVMValueRef start, std::size_t k) {
    return code_.load_offset(code_.at(code_.parameter(1), plus(start, k * sizeof(std::int32_t))));
  }

  /// A formula of the entry at `at`, and of the totals that follow those two values.
  LLVMValueRef evaluate(Expr formula, const Carried& at) {
    Fold<Emitted> emit = code_.emitter([&](std::size_t symbol) {
      if (symbol >= first_total_) return at[2 + symbol - first_total_];
      if (symbol % 2 == 0) return code_.load(code_.at(code_.parameter(0), table_entry(at[0], symbol / 2)));
      return code_.load_for_all_lanes(code_.at(code_.parameter(2), plus(at[1], symbol / 2 * sizeof(double))));
    });
    return code_.number(emit(formula));
  }

  void pass_entry(Carried& at) {
    at[0] = plus(at[0], pattern_.rows * sizeof(std::int32_t));
    at[1] = plus(at[1], pattern_.numbers * sizeof(double));
  }

  Carried apply_once(Carried at) {
    at[0] = plus(at[0], sizeof(std::int32_t));
    at.push_back(evaluate(pattern_.formula, at));
    pass_entry(at);
    return at;
  }

  Expr total(std::size_t k) { return graph_.symbol(first_total_ + k); }

  Carried add_entries(Carried at, std::size_t count) {
    const Expr term = pattern_.formula;
    for (std::size_t k = 0; k < count; ++k) {
      const bool is_fused = pattern_.reduction == Op::add && term.op() == Op::multiply;
      at[2 + k] = evaluate(is_fused ? apply(Op::multiply_add, term.argument(0), term.argument(1), total(k))
                                    : apply(pattern_.reduction, total(k), term),
                           at);
      pass_entry(at);
    }
    return at;
  }

  Carried reduce(Carried at) {
    const Op op = pattern_.reduction;
    LLVMValueRef entries = table_entry(at[0], 1);
    LLVMValueRef neutral = code_.constant(op == Op::logical_and ? 1
                                          : op == Op::min       ? infinity
                                          : op == Op::max       ? -infinity
                                                                : 0);
    at[0] = plus(at[0], 2 * sizeof(std::int32_t));
    at.push_back(neutral);
    // A sum of cheap terms would wait for each addition, so it keeps four totals.
    if (op == Op::add && pattern_.rows <= 2) {
      at.resize(2 + 4, neutral);
      at = repeat(LLVMBuildLShr(builder_, entries, code_.integer(2), ""), at,
                  [&](const Carried& now) { return add_entries(now, 4); });
      at = {at[0], at[1], evaluate((total(0) + total(1)) + (total(2) + total(3)), at)};
      entries = LLVMBuildAnd(builder_, entries, code_.integer(3), "");
    }
    return repeat(entries, at, [&](const Carried& now) { return add_entries(now, 1); });
  }

  /// Runs `body` `count` times, perhaps none, each time on the values that it gave before.
  Carried repeat(LLVMValueRef count, Carried first, const std::function<Carried(const Carried&)>& body) {
    const auto is_zero = [&](LLVMValueRef left) {
      return LLVMBuildICmp(builder_, LLVMIntEQ, left, code_.integer(0), "");
    };
    const auto joined = [&] {
      Carried values;
      for (LLVMValueRef value : first) values.push_back(LLVMBuildPhi(builder_, LLVMTypeOf(value), ""));
      return values;
    };
    LLVMBasicBlockRef before = LLVMGetInsertBlock(builder_);
    LLVMBasicBlockRef inside = code_.add_block();
    LLVMBasicBlockRef after = code_.add_block();
    LLVMBuildCondBr(builder_, is_zero(count), after, inside);
    first.push_back(count);

    LLVMPositionBuilderAtEnd(builder_, inside);
    const Carried current = joined();
    Carried next = body({current.begin(), current.end() - 1});
    next.push_back(LLVMBuildSub(builder_, current.back(), code_.integer(1), ""));
    LLVMBasicBlockRef end_of_body = LLVMGetInsertBlock(builder_);
    LLVMBuildCondBr(builder_, is_zero(next.back()), after, inside);

    LLVMPositionBuilderAtEnd(builder_, after);
    Carried last = joined();
    for (std::size_t k = 0; k < first.size(); ++k) {
      for (LLVMValueRef join : {current[k], last[k]}) {
        LLVMAddIncoming(join, &first[k], &before, 1);
        LLVMAddIncoming(join, &next[k], &end_of_body, 1);
      }
    }
    last.pop_back();
    return last;
  }

  FunctionBuilder code_;
  LLVMBuilderRef builder_;
  const Pattern& pattern_;
  Graph& graph_;
  std::size_t first_total_;  // the symbol
};

}  // namespace

void generate_function(LLVMModuleRef module, const std::string& name, const Routine& routine, const CodeShape& shape) {
  FunctionBuilder code(module, name, shape, false);
  const auto address = [&](std::size_t slot) {
    return code.at(code.parameter(0), code.integer(slot * shape.stride * sizeof(double)));
  };
  Fold<Emitted> emit = code.emitter([&](std::size_t slot) { return code.load(address(slot)); });
  for (const auto& [slot, value] : routine.assignments) {
    LLVMValueRef result = code.number(emit(value));
    emit(slot);  // Later assignments must still see the old value.
    code.store(result, address(slot.index()));
  }
  LLVMBuildRet(code.builder(), routine.signal.empty() ? code.integer(0, 32) : code.true_lanes(emit(routine.signal)));
}

void generate_loop(LLVMModuleRef module, const std::string& name, const Pattern& pattern, Graph& patterns,
                   const CodeShape& shape) {
  LoopGenerator(module, name, pattern, patterns, shape).generate();
}

}  // namespace foodweb
