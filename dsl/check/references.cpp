#include <algorithm>
#include <numbers>
#include <set>

#include "dsl/check/evaluate.hpp"
#include "dsl/text/limits.hpp"

namespace foodweb::check {
namespace {

struct Subscript {
  Value value;
  Span span;
};
using Subscripts = std::span<const Subscript>;

/// Calls `pick` for the one index of a subscript, or for each if it is a vector.
template <class Pick>
Value for_each_index(Context& context, const Subscript& subscript, const Pick& pick) {
  context.spend(subscript.value.length(), subscript.span);
  if (!subscript.value.is_vector()) return pick(as_index(context, subscript.value, subscript.span));
  std::vector<Value> items;
  for (const Value& index : subscript.value.items()) items.push_back(pick(as_index(context, index, subscript.span)));
  return {std::move(items), subscript.span};
}

/// As in R, one number is also a vector of one.
Value pick(Context& context, const Value& value, Subscripts subscripts) {
  if (subscripts.empty()) return value;
  return for_each_index(context, subscripts[0], [&](std::int64_t index) {
    const auto position = static_cast<std::size_t>(index - 1);
    if (position >= value.length()) throw Mistake(say::index_too_high, subscripts[0].span, index, value.shape());
    if (!value.is_vector()) context.note_number_as_vector({"", value.scalar(), subscripts[0].span});
    return pick(context, value.is_vector() ? value.items()[position] : value, subscripts.subspan(1));
  });
}

Value read_member(Context& context, Member& member, Subscripts subscripts, Span use) {
  if (!member.has_holes) return pick(context, resolve(context, member, use), subscripts);
  Value value = pick(context, member.value, subscripts);
  context.spend(value.weight(), use);
  for (const Expr leaf : value.leaves()) {
    if (leaf.empty()) context.throw_circle(member.progress, use);
  }
  return value;
}

/// The members under `prefix`, of which the subscripts pick some.
Value read_family(Context& context, Family& family, const Node& name, const Indices& prefix, Subscripts subscripts) {
  auto range = members_under(family, prefix);
  if (range.first == range.second) throw no_such_member(family, name.text, prefix, name.span);
  if (range.first->first.size() == prefix.size())
    return read_member(context, range.first->second, subscripts, name.span);
  const Context::Level level(context, name.span);
  const auto under = [&](std::int64_t index) {
    Indices longer = prefix;
    longer.push_back(index);
    return read_family(context, family, name, longer, subscripts.subspan(subscripts.empty() ? 0 : 1));
  };
  if (!subscripts.empty()) return for_each_index(context, subscripts[0], under);
  if (prefix.empty() && family.whole) return *family.whole;
  std::vector<Value> items;
  for (std::int64_t last = 0; range.first != range.second; ++range.first) {
    context.spend(1, name.span);
    const std::int64_t index = range.first->first[prefix.size()];
    if (std::exchange(last, index) != index) items.push_back(under(index));
  }
  Value value(std::move(items), name.span);
  if (prefix.empty()) family.whole = value;
  return value;
}

Value read_name(Context& context, const Node& name, const Scope& scope, Subscripts subscripts) {
  if (const Value* bound = find_bound(scope, name.text)) return pick(context, *bound, subscripts);
  Family& family = context.family(Space::value, name.text);
  if (family.members.empty()) {
    if (name.text == "pi") return pick(context, context.number(std::numbers::pi), subscripts);
    const auto& declarations = context.names.declarations(Space::value, name.text);
    if (declarations.empty()) throw Failed{};
    const std::vector<Node>& targets = declarations.front()->targets;
    const auto is_family = [&](const Node& target) {
      return target.kind == Node::Kind::index && root_of(target).text == name.text;
    };
    if (subscripts.empty() && std::any_of(targets.begin(), targets.end(), is_family)) return {{}, name.span};
  }
  return read_family(context, family, name, {}, subscripts);
}

Value read_stage(Context& context, const Value& species, const Node& node) {
  context.spend(1, node.span);
  if (species.is_vector()) {
    std::vector<Value> items;
    for (const Value& member : species.items()) items.push_back(read_stage(context, member, node));
    return {std::move(items), node.span};
  }
  const Quantity* quantity = context.quantity_of(species.scalar());
  if (quantity == nullptr || (quantity->kind != Quantity::Kind::total && quantity->kind != Quantity::Kind::state)) {
    throw Mistake(say::wrong_kind, node.span, "what stands before a dot", "a species",
                  describe_kind(context, species.scalar()));
  }
  std::vector<std::string> stages;
  if (quantity->kind == Quantity::Kind::total) {
    const auto& by_name = context.anatomies.at(species.scalar().index()).by_name;
    if (const auto found = by_name.find(node.text); found != by_name.end()) return found->second;
    for (const auto& entry : by_name) stages.push_back(entry.first);
  }
  context.spend(10 * stages.size(), node.span);
  throw Mistake(say::unknown_stage, node.span, quantity->name, node.text).hinting(suggest(node.text, stages, "stages"));
}

}  // namespace

Value evaluate_reference(Context& context, const Node& node, const Scope& scope) {
  if (node.kind == Node::Kind::stage) return read_stage(context, evaluate(context, node.children[0], scope), node);
  // A[i][j] is A[i, j] unless i picks several.
  std::vector<Subscript> subscripts;
  const Node* base = &node;
  for (; base->kind == Node::Kind::index; base = &base->children[0]) {
    std::vector<Subscript> group;
    for (const Node& index : std::span(base->children).subspan(1))
      group.push_back({evaluate(context, index, scope), index.span});
    const auto picks_several = [](const Subscript& subscript) { return subscript.value.is_vector(); };
    if (base != &node && std::any_of(group.begin(), group.end(), picks_several)) break;
    subscripts.insert(subscripts.begin(), group.begin(), group.end());
  }
  if (base->kind == Node::Kind::name) return read_name(context, *base, scope, subscripts);
  if (base->kind != Node::Kind::stage) return pick(context, evaluate(context, *base, scope), subscripts);
  const Value species = evaluate(context, base->children[0], scope);
  if (species.is_vector()) throw Mistake(say::index_after_stage, node.span);
  return pick(context, read_stage(context, species, *base), subscripts);
}

std::int64_t as_index(Draft& draft, const Value& value, Span span) {
  const std::int64_t index = draft.whole(value, span, "an index", -limits::whole_number);
  if (index < 1) throw Mistake(say::index_below_one, span, index);
  return index;
}

const Value& resolve(Context& context, Member& member, Span use) {
  if (member.progress == Progress::done) return member.value;
  context.once(member.progress, member.name, use, [&] {
    const Statement& statement = *member.item->statement;
    if (statement.kind == Statement::Kind::param) return resolve_parameter(context, member);
    if (statement.kind == Statement::Kind::let) {
      const Value value = evaluate(context, statement.values[0], member.item->scope);
      member.value = name_leaves(context, value, member, member.indices, member.target->span);
    } else if (statement.kind == Statement::Kind::species) {
      member.value = declare_species(context, member);
    } else {
      const auto kind = statement.kind == Statement::Kind::noise ? Quantity::Kind::noise : Quantity::Kind::data;
      member.value = context.add({kind, member.name, member.target->span});
    }
  });
  return member.value;
}

std::string describe_kind(const Draft& draft, Expr expression) {
  const Quantity* quantity = draft.quantity_of(expression);
  if (quantity == nullptr) return expression.constant() ? "this is a number" : "this is a formula";
  // In the order of Quantity::Kind.
  constexpr std::array kinds{"the time",       "a parameter",  "a 'let'", "a species", "a species",
                             "a future value", "a past value", "noise",   "data"};
  const bool is_stage = quantity->kind == Quantity::Kind::state && quantity->name.find('.') != std::string::npos;
  return fmt::format("'{}' is {}", quantity->name,
                     is_stage ? "a stage" : kinds.at(static_cast<std::size_t>(quantity->kind)));
}

std::vector<Listed> evaluate_list(Context& context, const std::vector<Node>& nodes, const Scope& scope,
                                  std::initializer_list<Quantity::Kind> kinds, const std::string& what,
                                  const std::string& wanted) {
  std::vector<Listed> list;
  std::set<QuantityId> seen;
  for (const Node& node : nodes) {
    if (node.kind == Node::Kind::text)
      throw Mistake(say::wrong_kind, node.span, what, wanted, "this is text").hinting("Drop the quotation marks.");
    const Value value = evaluate(context, node, scope);
    context.spend(10 * value.weight(), node.span);
    for (const Expr leaf : value.leaves()) {
      const Quantity* quantity = context.quantity_of(leaf);
      if (quantity == nullptr || std::find(kinds.begin(), kinds.end(), quantity->kind) == kinds.end()) {
        throw Mistake(say::wrong_kind, node.span, what, wanted, describe_kind(context, leaf));
      }
      if (!seen.insert(leaf.index()).second) throw Mistake(say::listed_twice, node.span, quantity->name);
      list.push_back({leaf.index(), node.span});
    }
  }
  return list;
}

std::vector<Listed> evaluate_states(Context& context, const std::vector<Node>& nodes, const Scope& scope,
                                    const std::string& statement) {
  std::vector<Listed> list = evaluate_list(context, nodes, scope, {Quantity::Kind::state, Quantity::Kind::total},
                                           "what " + statement + " acts on", "a species or a stage");
  for (const Listed& listed : list) {
    const auto staged = context.anatomies.find(listed.id);
    if (staged == context.anatomies.end()) continue;
    throw Mistake(say::needs_stage, listed.span, context.web.quantities[listed.id].name, statement,
                  context.quantity_of(staged->second.stages.back().symbol)->name);
  }
  return list;
}

}  // namespace foodweb::check
