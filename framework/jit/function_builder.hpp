// One function of LLVM IR, and the graph's operations in it.
#pragma once

#include <llvm-c/Types.h>

#include <string>
#include <string_view>

#include "dsl/expression/fold.hpp"

namespace foodweb {

struct CodeShape {
  std::size_t width = 1;         // lanes that one call handles
  std::size_t vector_width = 1;  // lanes in one of the CPU's vectors; `width` is this or twice this
  std::size_t stride = 1;        // doubles from one slot to the next
};

/// A node's value: a number, or the result of a test as two masks, so that chains of logic stay in mask registers.
struct Emitted {
  LLVMValueRef number = nullptr;
  LLVMValueRef is_true = nullptr;
  LLVMValueRef is_unknown = nullptr;
};

class FunctionBuilder {
 public:
  using Value = LLVMValueRef;

  /// It returns an int, and takes the slots. One that `has_tables` takes two more pointers and a count.
  FunctionBuilder(LLVMModuleRef module, const std::string& name, const CodeShape& shape, bool has_tables);
  FunctionBuilder(const FunctionBuilder&) = delete;
  FunctionBuilder& operator=(const FunctionBuilder&) = delete;
  ~FunctionBuilder();

  [[nodiscard]] LLVMBuilderRef builder() const { return builder_; }
  Value parameter(unsigned position);
  LLVMBasicBlockRef add_block();
  Value integer(std::uint64_t value, std::size_t bits = 64);
  Value constant(double value);

  Value at(Value pointer, Value bytes);
  Value load(Value address);
  Value load_for_all_lanes(Value address);
  Value load_offset(Value address);
  void store(Value value, Value address);

  Fold<Emitted> emitter(std::function<Value(std::size_t symbol)> value_of_symbol);
  Value number(const Emitted& x);
  /// An int with a bit for each lane.
  Value true_lanes(const Emitted& x);

 private:
  LLVMTypeRef integer_type(std::size_t bits);
  LLVMTypeRef type_of_width(std::size_t width);
  Value load(LLVMTypeRef type, Value address);
  Value choose(Value mask, Value yes, Value no);
  Value both(Value a, Value b);
  Value either(Value a, Value b);
  Value opposite(Value a);
  Value nan_where(Value mask, Value value) { return choose(mask, constant(missing), value); }
  Value truth(const Emitted& x);
  Value unknown(const Emitted& x);
  Value falsehood(const Emitted& x) { return opposite(either(truth(x), unknown(x))); }
  Value intrinsic(std::string_view name, std::vector<Value> arguments);
  Value call(std::uintptr_t function, LLVMTypeRef result, std::vector<Value> arguments);
  Value lanes(Value a, Value b, std::size_t first, std::size_t count);
  Value library(Op op, const std::vector<Value>& arguments);
  Value look_up(Expr node, Value argument);
  Value raise(Value base, Value exponent, std::optional<double> known);
  Value extreme(Op op, Value a, Value b);
  Value arithmetic(Expr node, Value a, Value b, Value c);
  Emitted emit(Expr node, const std::array<Emitted, 3>& arguments);

  LLVMModuleRef module_;
  LLVMContextRef context_;
  LLVMBuilderRef builder_;
  CodeShape shape_;
  LLVMTypeRef double_;
  LLVMTypeRef type_;
  Value function_ = nullptr;
  Value buffer_ = nullptr;
};

}  // namespace foodweb
