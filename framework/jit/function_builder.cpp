#include "framework/jit/function_builder.hpp"

#include <llvm-c/Core.h>

#include <cmath>

#include "framework/jit/vector_math.hpp"

namespace foodweb {
namespace {

using Value = LLVMValueRef;

template <Op op>
void look_up_lanes(const double* table, std::uint64_t size, double* values, std::uint64_t count) {
  for (std::uint64_t k = 0; k < count; ++k) values[k] = compute_look_up(op, {table, size}, values[k]);
}

Value test(LLVMBuilderRef builder, LLVMRealPredicate predicate, Value a, Value b) {
  return LLVMBuildFCmp(builder, predicate, a, b, "");
}

}  // namespace

FunctionBuilder::FunctionBuilder(LLVMModuleRef module, const std::string& name, const CodeShape& shape, bool has_tables)
    : module_(module),
      context_(LLVMGetModuleContext(module)),
      builder_(LLVMCreateBuilderInContext(context_)),
      shape_(shape),
      double_(LLVMDoubleTypeInContext(context_)),
      type_(type_of_width(shape.width)) {
  LLVMTypeRef pointer = LLVMPointerType(integer_type(8), 0);
  std::array parameters{pointer, pointer, pointer, integer_type(64)};
  function_ = LLVMAddFunction(module, name.c_str(),
                              LLVMFunctionType(integer_type(32), parameters.data(), has_tables ? 4 : 1, 0));
  // Without these, LLVM splits 512-bit vectors in two, and passes them to SLEEF in the wrong registers.
  LLVMAddTargetDependentFunctionAttr(function_, "min-legal-vector-width", "512");
  LLVMAddTargetDependentFunctionAttr(function_, "prefer-vector-width", "512");
  constexpr std::string_view no_unwind = "nounwind";
  LLVMAddAttributeAtIndex(
      function_, static_cast<LLVMAttributeIndex>(LLVMAttributeFunctionIndex),
      LLVMCreateEnumAttribute(context_, LLVMGetEnumAttributeKindForName(no_unwind.data(), no_unwind.size()), 0));
  LLVMPositionBuilderAtEnd(builder_, add_block());
  buffer_ = LLVMBuildAlloca(builder_, type_, "");
}

FunctionBuilder::~FunctionBuilder() { LLVMDisposeBuilder(builder_); }

Value FunctionBuilder::parameter(unsigned position) { return LLVMGetParam(function_, position); }
LLVMBasicBlockRef FunctionBuilder::add_block() { return LLVMAppendBasicBlockInContext(context_, function_, ""); }
LLVMTypeRef FunctionBuilder::integer_type(std::size_t bits) {
  return LLVMIntTypeInContext(context_, static_cast<unsigned>(bits));
}
LLVMTypeRef FunctionBuilder::type_of_width(std::size_t width) {
  return width == 1 ? double_ : LLVMVectorType(double_, static_cast<unsigned>(width));
}
Value FunctionBuilder::integer(std::uint64_t value, std::size_t bits) {
  return LLVMConstInt(integer_type(bits), value, 0);
}

Value FunctionBuilder::constant(double value) {
  std::vector<Value> copies(shape_.width, LLVMConstReal(double_, value));
  return shape_.width == 1 ? copies[0] : LLVMConstVector(copies.data(), static_cast<unsigned>(copies.size()));
}

Value FunctionBuilder::at(Value pointer, Value bytes) {
  return LLVMBuildGEP2(builder_, integer_type(8), pointer, &bytes, 1, "");
}

Value FunctionBuilder::load(LLVMTypeRef type, Value address) {
  Value loaded = LLVMBuildLoad2(builder_, type, LLVMBuildBitCast(builder_, address, LLVMPointerType(type, 0), ""), "");
  LLVMSetAlignment(loaded, sizeof(std::int32_t));
  return loaded;
}

Value FunctionBuilder::load(Value address) { return load(type_, address); }

Value FunctionBuilder::load_for_all_lanes(Value address) {
  Value one = load(double_, address);
  if (shape_.width == 1) return one;
  Value first = LLVMBuildInsertElement(builder_, LLVMGetUndef(type_), one, integer(0, 32), "");
  return LLVMBuildShuffleVector(builder_, first, LLVMGetUndef(type_),
                                LLVMConstNull(LLVMVectorType(integer_type(32), static_cast<unsigned>(shape_.width))),
                                "");
}

Value FunctionBuilder::load_offset(Value address) {
  return LLVMBuildSExt(builder_, load(integer_type(32), address), integer_type(64), "");
}

void FunctionBuilder::store(Value value, Value address) {
  LLVMSetAlignment(LLVMBuildStore(builder_, value, LLVMBuildBitCast(builder_, address, LLVMPointerType(type_, 0), "")),
                   sizeof(double));
}

Fold<Emitted> FunctionBuilder::emitter(std::function<Value(std::size_t symbol)> value_of_symbol) {
  return Fold<Emitted>(
      [this, value_of = std::move(value_of_symbol)](Expr node, const std::array<Emitted, 3>& arguments) {
        return node.op() == Op::symbol ? Emitted{value_of(node.index())} : emit(node, arguments);
      });
}

Value FunctionBuilder::choose(Value mask, Value yes, Value no) { return LLVMBuildSelect(builder_, mask, yes, no, ""); }
Value FunctionBuilder::both(Value a, Value b) { return LLVMBuildAnd(builder_, a, b, ""); }
Value FunctionBuilder::either(Value a, Value b) { return LLVMBuildOr(builder_, a, b, ""); }
Value FunctionBuilder::opposite(Value a) { return LLVMBuildNot(builder_, a, ""); }

Value FunctionBuilder::number(const Emitted& x) {
  return x.number != nullptr ? x.number : nan_where(x.is_unknown, choose(x.is_true, constant(1), constant(0)));
}
Value FunctionBuilder::truth(const Emitted& x) {
  return x.number == nullptr ? x.is_true : test(builder_, LLVMRealONE, x.number, constant(0));
}
Value FunctionBuilder::unknown(const Emitted& x) {
  return x.number == nullptr ? x.is_unknown : test(builder_, LLVMRealUNO, x.number, x.number);
}

Value FunctionBuilder::true_lanes(const Emitted& x) {
  return LLVMBuildZExt(builder_, LLVMBuildBitCast(builder_, truth(x), integer_type(shape_.width), ""), integer_type(32),
                       "");
}

Value FunctionBuilder::intrinsic(std::string_view name, std::vector<Value> arguments) {
  const unsigned id = LLVMLookupIntrinsicID(name.data(), name.size());
  return LLVMBuildCall2(builder_, LLVMIntrinsicGetType(context_, id, &type_, 1),
                        LLVMGetIntrinsicDeclaration(module_, id, &type_, 1), arguments.data(),
                        static_cast<unsigned>(arguments.size()), "");
}

Value FunctionBuilder::call(std::uintptr_t function, LLVMTypeRef result, std::vector<Value> arguments) {
  std::vector<LLVMTypeRef> types(arguments.size());
  for (std::size_t k = 0; k < types.size(); ++k) types[k] = LLVMTypeOf(arguments[k]);
  const auto count = static_cast<unsigned>(types.size());
  LLVMTypeRef type = LLVMFunctionType(result, types.data(), count, 0);
  Value callee = LLVMConstIntToPtr(integer(function), LLVMPointerType(type, 0));
  return LLVMBuildCall2(builder_, type, callee, arguments.data(), count, "");
}

/// `count` lanes of a followed by b, from lane `first`.
Value FunctionBuilder::lanes(Value a, Value b, std::size_t first, std::size_t count) {
  std::vector<Value> positions(count);
  for (std::size_t k = 0; k < count; ++k) positions[k] = integer(first + k, 32);
  return LLVMBuildShuffleVector(builder_, a, b, LLVMConstVector(positions.data(), static_cast<unsigned>(count)), "");
}

Value FunctionBuilder::library(Op op, const std::vector<Value>& arguments) {
  const std::size_t part = shape_.vector_width;
  const std::uintptr_t function = math_function(op, part);
  if (part == shape_.width) return call(function, type_, arguments);
  const auto half = [&](std::size_t first) {
    std::vector<Value> halves = arguments;
    for (Value& argument : halves) argument = lanes(argument, argument, first, part);
    return call(function, type_of_width(part), halves);
  };
  Value low = half(0);
  return lanes(low, half(part), 0, shape_.width);
}

Value FunctionBuilder::look_up(Expr node, Value argument) {
  const std::vector<double>& table = node.graph().table(node.index());
  LLVMBuildStore(builder_, argument, buffer_);
  call(
      reinterpret_cast<std::uintptr_t>(node.op() == Op::rank ? look_up_lanes<Op::rank> : look_up_lanes<Op::element>),
      LLVMVoidTypeInContext(context_),
      {integer(reinterpret_cast<std::uintptr_t>(table.data())), integer(table.size()), buffer_, integer(shape_.width)});
  return LLVMBuildLoad2(builder_, type_, buffer_, "");
}

Value FunctionBuilder::raise(Value base, Value exponent, std::optional<double> known) {
  if (known == 0.5) return intrinsic("llvm.sqrt", {base});
  if (!known || *known != std::floor(*known) || std::abs(*known) > 4) return library(Op::power, {base, exponent});
  Value product = base;
  for (int k = 1; k < std::abs(*known); ++k) product = LLVMBuildFMul(builder_, product, base, "");
  return *known < 0 ? LLVMBuildFDiv(builder_, constant(1), product, "") : product;
}

/// min or max, with NaN passing through. Against a constant that takes one instruction.
Value FunctionBuilder::extreme(Op op, Value a, Value b) {
  const LLVMRealPredicate beats = op == Op::min ? LLVMRealOLT : LLVMRealOGT;
  if (LLVMIsConstant(b) != 0) std::swap(a, b);
  Value is_nan = test(builder_, LLVMRealUNO, a, a);
  return choose(LLVMIsNull(is_nan) != 0 ? test(builder_, beats, a, b) : either(test(builder_, beats, a, b), is_nan), a,
                b);
}

Value FunctionBuilder::arithmetic(Expr node, Value a, Value b, Value c) {
  // clang-format off
  switch (node.op()) {
    case Op::negate: return LLVMBuildFNeg(builder_, a, "");
    case Op::abs: return intrinsic("llvm.fabs", {a});
    case Op::floor: return intrinsic("llvm.floor", {a});
    case Op::ceil: return intrinsic("llvm.ceil", {a});
    case Op::sqrt: return intrinsic("llvm.sqrt", {a});
    case Op::rank:
    case Op::element: return look_up(node, a);
    case Op::add: return LLVMBuildFAdd(builder_, a, b, "");
    case Op::subtract: return LLVMBuildFSub(builder_, a, b, "");
    case Op::multiply: return LLVMBuildFMul(builder_, a, b, "");
    case Op::multiply_add: return intrinsic("llvm.fmuladd", {a, b, c});
    case Op::divide: return LLVMBuildFDiv(builder_, a, b, "");
    case Op::modulo: {
      Value times = intrinsic("llvm.floor", {LLVMBuildFDiv(builder_, a, b, "")});
      return LLVMBuildFSub(builder_, a, LLVMBuildFMul(builder_, b, times, ""), "");
    }
    case Op::power: return raise(a, b, node.argument(1).constant());
    case Op::min:
    case Op::max: return extreme(node.op(), a, b);
    default: return library(node.op(), {a});
  }
  // clang-format on
}

Emitted FunctionBuilder::emit(Expr node, const std::array<Emitted, 3>& arguments) {
  const Emitted& a = arguments[0];
  const Emitted& b = arguments[1];
  const auto comparison = [&](LLVMRealPredicate predicate) {
    return Emitted{nullptr, test(builder_, predicate, number(a), number(b)),
                   test(builder_, LLVMRealUNO, number(a), number(b))};
  };
  const auto logic = [&](Value is_true, Value is_false) {
    return Emitted{nullptr, is_true, opposite(either(is_true, is_false))};
  };
  // clang-format off
  switch (node.op()) {
    case Op::constant: return {constant(*node.constant())};
    case Op::less: return comparison(LLVMRealOLT);
    case Op::less_equal: return comparison(LLVMRealOLE);
    case Op::equal: return comparison(LLVMRealOEQ);
    case Op::not_equal: return comparison(LLVMRealONE);
    case Op::logical_not: return logic(falsehood(a), truth(a));
    case Op::logical_and: return logic(both(truth(a), truth(b)), either(falsehood(a), falsehood(b)));
    case Op::logical_or: return logic(either(truth(a), truth(b)), both(falsehood(a), falsehood(b)));
    case Op::select: return {nan_where(unknown(a), choose(truth(a), number(b), number(arguments[2])))};
    case Op::blend: return {choose(truth(a), number(b), number(arguments[2]))};
    default: break;
  }
  // clang-format on
  const auto operand = [&](int k) {
    return k < arity(node.op()) ? number(arguments[static_cast<std::size_t>(k)]) : nullptr;
  };
  return {arithmetic(node, operand(0), operand(1), operand(2))};
}

}  // namespace foodweb
