// The values of expressions while a model is checked, and the scopes that name them.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "dsl/expression/graph.hpp"
#include "dsl/text/source.hpp"

namespace foodweb::check {

/// What an expression comes to: one node of the graph, or a vector of values. Cheap to copy.
class Value {
 public:
  Value() = default;
  Value(Expr scalar) : scalar_(scalar) {}
  /// Throws Diagnostic, at `span`, if it is past the limits.
  Value(std::vector<Value> items, Span span);

  [[nodiscard]] bool is_vector() const { return items_ != nullptr; }
  [[nodiscard]] Expr scalar() const { return scalar_; }
  [[nodiscard]] const std::vector<Value>& items() const { return *items_; }
  [[nodiscard]] std::size_t length() const { return is_vector() ? items_->size() : 1; }
  /// 0 for one number, 1 for a vector, 2 for a matrix.
  [[nodiscard]] std::size_t depth() const { return depth_; }
  /// How many values it is made of, itself included.
  [[nodiscard]] std::size_t weight() const { return weight_; }
  /// All its numbers, row by row.
  [[nodiscard]] std::vector<Expr> leaves() const;
  /// "one number", "a vector of 3", "a 2 by 3 matrix".
  [[nodiscard]] std::string shape() const;

 private:
  void add_leaves(std::vector<Expr>& leaves) const;

  Expr scalar_;
  std::shared_ptr<const std::vector<Value>> items_;
  std::size_t depth_ = 0;
  std::size_t weight_ = 1;
};

/// The loop variables and arguments in force, innermost first.
struct Binding;
using Scope = std::shared_ptr<const Binding>;
struct Binding {
  std::string_view name;  // in the syntax tree
  Value value;
  Scope outer;
};

Scope with(const Scope& outer, std::string_view name, Value value);
const Value* find_bound(const Scope& scope, std::string_view name);

using Indices = std::vector<std::int64_t>;

/// "A[1,2]", or the name alone without indices.
std::string indexed_name(const std::string& name, const Indices& indices);

}  // namespace foodweb::check
