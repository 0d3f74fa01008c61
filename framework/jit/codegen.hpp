// Turns a routine into LLVM IR.
#pragma once

#include <llvm-c/Types.h>

#include <string>

#include "framework/jit/routine.hpp"

namespace foodweb {

struct CodeShape {
  std::size_t width = 1;         // lanes that one call handles
  std::size_t vector_width = 1;  // lanes in one of the CPU's vectors; it divides `width`
  std::size_t stride = 1;        // doubles from one slot to the next
};

/// Adds `int name(double* slots)` to the module. The arithmetic is not reordered or fused, so a lane's result does not
/// depend on the width.
void generate_function(LLVMModuleRef module, const std::string& name, const Routine& routine, const CodeShape& shape);

}  // namespace foodweb
