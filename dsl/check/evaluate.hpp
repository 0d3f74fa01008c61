#pragma once

#include <functional>
#include <span>

#include "dsl/check/context.hpp"

namespace foodweb::check {

/// Builds an expression in the web's graph. Throws Mistake or Failed.
Value evaluate(Context& context, const Node& node, const Scope& scope);
Expr evaluate_scalar(Context& context, const Node& node, const Scope& scope, const std::string& what);

/// The value of a name, with any indices and stages after it.
Value evaluate_reference(Context& context, const Node& node, const Scope& scope);

/// The symbols of a declared thing, made when they are first needed.
const Value& resolve(Context& context, Member& member, Span use);

/// The value of a parameter, after what scenarios and --set do to it.
void resolve_parameter(Context& context, Member& member);
/// Reports the settings that changed nothing.
void check_settings_used(Context& context, const std::vector<Item*>& settings);
/// Gives each number of a `param` or `let` its own quantity.
Value name_leaves(Context& context, const Value& value, const Member& member, Indices indices, Span span);

/// The symbols of a species and of its stages.
Expr declare_species(Context& context, const Member& member);

using Elementwise = std::function<Expr(std::span<const Expr>)>;
/// Applies an operation across vectors of one shape. One number goes with every element.
Value broadcast(Draft& draft, const std::vector<Value>& operands, Span span, const Elementwise& operation);

/// One value for each of `count` things, from one number or a vector.
std::vector<Expr> one_for_each(const Value& value, std::size_t count, Span span, const std::string& what,
                               const std::string& thing);

std::int64_t as_index(Draft& draft, const Value& value, Span span);
const std::vector<Value>& loop_values(const Value& value, Span span);

/// A quantity in a list such as a guild, and where the list names it.
struct Listed {
  QuantityId id = 0;
  Span span;
};
/// Spells out families, and refuses repeats and other kinds of quantity. `what` must be `wanted`, says the message.
std::vector<Listed> evaluate_list(Context& context, const std::vector<Node>& nodes, const Scope& scope,
                                  std::initializer_list<Quantity::Kind> kinds, const std::string& what,
                                  const std::string& wanted);
/// For the lists of a link or a pulse, where a species with stages will not do.
std::vector<Listed> evaluate_states(Context& context, const std::vector<Node>& nodes, const Scope& scope,
                                    const std::string& statement);
/// "'x' is a parameter".
std::string describe_kind(const Draft& draft, Expr expression);

}  // namespace foodweb::check
