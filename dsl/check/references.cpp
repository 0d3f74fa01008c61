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
Value for_each_index(Checker& checker, const Subscript& subscript, const auto& pick) {
  checker.spend(subscript.value.length(), subscript.span);
  const auto pick_one = [&](const Value& index) { return pick(as_index(checker, index, subscript.span)); };
  if (!subscript.value.is_vector()) return pick_one(subscript.value);
  return {vector_of(subscript.value.items(), pick_one), subscript.span};
}

/// As in R, one number is also a vector of one.
Value pick(Checker& checker, const Value& value, Subscripts subscripts) {
  if (subscripts.empty()) return value;
  return for_each_index(checker, subscripts[0], [&](std::int64_t index) {
    const auto position = static_cast<std::size_t>(index - 1);
    if (position >= value.length()) throw Diagnostic(say::index_too_high, subscripts[0].span, index, value.shape());
    if (!value.is_vector()) checker.note_number_as_vector({"", value.scalar(), subscripts[0].span});
    return pick(checker, value.is_vector() ? value.items()[position] : value, subscripts.subspan(1));
  });
}

Value read_member(Checker& checker, Member& member, Subscripts subscripts, Span use) {
  if (!member.is_partial) return pick(checker, resolve(checker, member, use), subscripts);
  Value value = pick(checker, member.value, subscripts);
  checker.spend(value.weight(), use);
  for (const Expr leaf : value.leaves()) {
    if (leaf.empty()) checker.throw_cycle(member.progress, use);
  }
  return value;
}

/// The members under `prefix`, of which the subscripts pick some.
Value read_family(Checker& checker, Family& family, const Node& name, const Indices& prefix, Subscripts subscripts) {
  auto range = members_under(family, prefix);
  if (range.first == range.second) throw no_such_member(family, name.text, prefix, name.span);
  if (range.first->first.size() == prefix.size())
    return read_member(checker, range.first->second, subscripts, name.span);
  const Checker::Level level(checker, name.span);
  const auto under = [&](std::int64_t index) {
    Indices longer = prefix;
    longer.push_back(index);
    return read_family(checker, family, name, longer, subscripts.subspan(subscripts.empty() ? 0 : 1));
  };
  if (!subscripts.empty()) return for_each_index(checker, subscripts[0], under);
  if (prefix.empty() && family.whole) return *family.whole;
  std::vector<Value> items;
  for (std::int64_t last = 0; range.first != range.second; ++range.first) {
    checker.spend(1, name.span);
    const std::int64_t index = range.first->first[prefix.size()];
    if (std::exchange(last, index) != index) items.push_back(under(index));
  }
  Value value(std::move(items), name.span);
  if (prefix.empty()) family.whole = value;
  return value;
}

Value read_name(Checker& checker, const Node& name, const Scope& scope, Subscripts subscripts) {
  if (const Value* bound = find_bound(scope, name.text)) return pick(checker, *bound, subscripts);
  Family& family = checker.family(Space::value, name.text);
  if (family.members.empty()) {
    if (name.text == "pi") return pick(checker, checker.number(std::numbers::pi), subscripts);
    const auto& declarations = checker.names.declarations(Space::value, name.text);
    if (declarations.empty()) throw Failed{};
    const std::vector<Node>& targets = declarations.front()->targets;
    const auto is_family = [&](const Node& target) {
      return target.kind == Node::Kind::index && root_of(target).text == name.text;
    };
    if (subscripts.empty() && std::ranges::any_of(targets, is_family)) return {{}, name.span};
  }
  return read_family(checker, family, name, {}, subscripts);
}

Value read_stage(Checker& checker, const Value& species, const Node& node) {
  checker.spend(1, node.span);
  const auto of_member = [&](const Value& member) { return read_stage(checker, member, node); };
  if (species.is_vector()) return {vector_of(species.items(), of_member), node.span};
  const Quantity* quantity = checker.quantity_of(species.scalar());
  if (quantity == nullptr || (quantity->kind != Quantity::Kind::total && quantity->kind != Quantity::Kind::state)) {
    throw Diagnostic(say::wrong_kind, node.span, "what stands before a dot", "a species",
                     describe_kind(checker, species.scalar()));
  }
  std::vector<std::string> stages;
  if (quantity->kind == Quantity::Kind::total) {
    const auto& by_name = checker.stage_lists.at(species.scalar().index()).by_name;
    if (const auto found = by_name.find(node.text); found != by_name.end()) return found->second;
    for (const auto& entry : by_name) stages.push_back(entry.first);
  }
  checker.spend(10 * stages.size(), node.span);
  throw Diagnostic(say::unknown_stage, node.span, quantity->name, node.text)
      .hinting(suggest(node.text, stages, "stages"));
}

}  // namespace

Value evaluate_reference(Checker& checker, const Node& node, const Scope& scope) {
  if (node.kind == Node::Kind::stage) return read_stage(checker, evaluate(checker, node.children[0], scope), node);
  // A[i][j] is A[i, j] unless i picks several.
  std::vector<Subscript> subscripts;
  const Node* base = &node;
  for (; base->kind == Node::Kind::index; base = &base->children[0]) {
    const auto subscript_of = [&](const Node& index) { return Subscript{evaluate(checker, index, scope), index.span}; };
    const auto group = vector_of(arguments_of(*base), subscript_of);
    const auto picks_several = [](const Subscript& subscript) { return subscript.value.is_vector(); };
    if (base != &node && std::ranges::any_of(group, picks_several)) break;
    subscripts.insert(subscripts.begin(), group.begin(), group.end());
  }
  if (base->kind == Node::Kind::name) return read_name(checker, *base, scope, subscripts);
  if (base->kind != Node::Kind::stage) return pick(checker, evaluate(checker, *base, scope), subscripts);
  const Value species = evaluate(checker, base->children[0], scope);
  if (species.is_vector()) throw Diagnostic(say::index_after_stage, node.span);
  return pick(checker, read_stage(checker, species, *base), subscripts);
}

std::int64_t as_index(WebBuilder& builder, const Value& value, Span span) {
  const std::int64_t index = builder.whole(value, span, "an index", -limits::whole_number);
  if (index < 1) throw Diagnostic(say::index_below_one, span, index);
  return index;
}

const Value& resolve(Checker& checker, Member& member, Span use) {
  if (member.progress == Progress::done) return member.value;
  checker.once(member.progress, member.name, use, [&] {
    const Statement& statement = *member.item->statement;
    if (statement.kind == Statement::Kind::param) return resolve_parameter(checker, member);
    if (statement.kind == Statement::Kind::let) {
      const Value value = evaluate(checker, statement.values[0], member.item->scope);
      member.value = name_leaves(checker, value, member, member.indices, member.target->span);
    } else if (statement.kind == Statement::Kind::species) {
      member.value = declare_species(checker, member);
    } else {
      const auto kind = statement.kind == Statement::Kind::noise ? Quantity::Kind::noise : Quantity::Kind::data;
      member.value = checker.add({kind, member.name, member.target->span});
    }
  });
  return member.value;
}

std::string describe_kind(const WebBuilder& builder, Expr expression) {
  const Quantity* quantity = builder.quantity_of(expression);
  if (quantity == nullptr) return expression.constant() ? "this is a number" : "this is a formula";
  // In the order of Quantity::Kind.
  constexpr std::array kinds{"the time",       "a parameter",  "a 'let'", "a species", "a species",
                             "a future value", "a past value", "noise",   "data"};
  const bool is_stage = quantity->kind == Quantity::Kind::state && quantity->name.find('.') != std::string::npos;
  return fmt::format("'{}' is {}", quantity->name,
                     is_stage ? "a stage" : kinds.at(static_cast<std::size_t>(quantity->kind)));
}

std::vector<Listed> evaluate_list(Checker& checker, const std::vector<Node>& nodes, const Scope& scope,
                                  std::initializer_list<Quantity::Kind> kinds, const std::string& what,
                                  const std::string& wanted) {
  std::vector<Listed> list;
  std::set<QuantityId> seen;
  for (const Node& node : nodes) {
    if (node.kind == Node::Kind::text)
      throw Diagnostic(say::wrong_kind, node.span, what, wanted, "this is text").hinting("Drop the quotation marks.");
    const Value value = evaluate(checker, node, scope);
    checker.spend(10 * value.weight(), node.span);
    for (const Expr leaf : value.leaves()) {
      const Quantity* quantity = checker.quantity_of(leaf);
      if (quantity == nullptr || std::ranges::find(kinds, quantity->kind) == kinds.end()) {
        throw Diagnostic(say::wrong_kind, node.span, what, wanted, describe_kind(checker, leaf));
      }
      if (!seen.insert(leaf.index()).second) throw Diagnostic(say::listed_twice, node.span, quantity->name);
      list.push_back({leaf.index(), node.span});
    }
  }
  return list;
}

std::vector<Listed> evaluate_states(Checker& checker, const std::vector<Node>& nodes, const Scope& scope,
                                    const std::string& statement) {
  std::vector<Listed> list = evaluate_list(checker, nodes, scope, {Quantity::Kind::state, Quantity::Kind::total},
                                           "what " + statement + " acts on", "a species or a stage");
  for (const Listed& listed : list) {
    const auto staged = checker.stage_lists.find(listed.id);
    if (staged == checker.stage_lists.end()) continue;
    throw Diagnostic(say::needs_stage, listed.span, checker.web.quantities[listed.id].name, statement,
                     checker.quantity_of(staged->second.stages.back().symbol)->name);
  }
  return list;
}

}  // namespace foodweb::check
