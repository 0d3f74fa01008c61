#include "dsl/check/value.hpp"

#include <fmt/ranges.h>
#include <algorithm>

#include "dsl/text/diagnostic.hpp"
#include "dsl/text/limits.hpp"

namespace foodweb::check {

Value::Value(std::vector<Value> items, Span span)
    : items_(std::make_shared<const std::vector<Value>>(std::move(items))), depth_(1) {
  for (const Value& item : *items_) {
    depth_ = std::max(depth_, item.depth_ + 1);
    weight_ += item.weight_;
  }
  if (depth_ > limits::dimensions) throw Diagnostic(say::too_deep, span, "vectors", limits::dimensions);
  if (weight_ > limits::elements + 1) throw Diagnostic(say::over_limit, span, limits::elements, "elements in a vector");
}

std::vector<Expr> Value::leaves() const {
  std::vector<Expr> leaves;
  add_leaves(leaves);
  return leaves;
}

void Value::add_leaves(std::vector<Expr>& leaves) const {
  if (!is_vector()) return leaves.push_back(scalar_);
  for (const Value& item : *items_) item.add_leaves(leaves);
}

std::string Value::shape() const {
  if (depth_ == 0) return "one number";
  if (depth_ == 1) return fmt::format("a vector of {}", length());
  const std::size_t columns = items_->front().length();
  const auto is_row = [&](const Value& row) { return row.depth_ == 1 && row.length() == columns; };
  return std::ranges::all_of(*items_, is_row) ? fmt::format("a {} by {} matrix", length(), columns)
                                              : fmt::format("a vector of {} that holds vectors", length());
}

Scope with(const Scope& outer, std::string_view name, Value value) {
  return std::make_shared<const Binding>(Binding{name, std::move(value), outer});
}

const Value* find_bound(const Scope& scope, std::string_view name) {
  for (const Binding* binding = scope.get(); binding != nullptr; binding = binding->outer.get()) {
    if (binding->name == name) return &binding->value;
  }
  return nullptr;
}

std::string indexed_name(const std::string& name, const Indices& indices) {
  return indices.empty() ? name : fmt::format("{}[{}]", name, fmt::join(indices, ","));
}

}  // namespace foodweb::check
