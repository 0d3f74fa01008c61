// Turns a routine, or a loop's pattern, into LLVM IR.
#pragma once

#include "framework/jit/function_builder.hpp"
#include "framework/jit/loop_plan.hpp"

namespace foodweb {

/// Adds `int name(double* slots)` to the module. The arithmetic is not reordered or fused, so a lane's result does not
/// depend on the width.
void generate_function(LLVMModuleRef module, const std::string& name, const Routine& routine, const CodeShape& shape);

/// Adds `int name(double* slots, const int32_t* rows, const double* numbers, int64_t results)`, which runs one Loop of
/// a LoopPlan.
void generate_loop(LLVMModuleRef module, const std::string& name, const Pattern& pattern, Graph& patterns,
                   const CodeShape& shape);

}  // namespace foodweb
