#include <algorithm>

#include "dsl/check/statements.hpp"

namespace foodweb::check {
namespace {

using Fields = std::vector<std::string>;
const Fields continuous_fields{"growth", "mortality", "supply", "derivative"};
const Fields discrete_fields{"survival", "recruitment", "next", "minimum"};

bool has(const Fields& fields, const std::string& name) {
  return std::find(fields.begin(), fields.end(), name) != fields.end();
}

void check_field_name(const Node& field, bool discrete) {
  const std::string& name = field.text;
  Fields known = discrete ? discrete_fields : continuous_fields;
  const std::string listed = "Its fields are " + show_list(known) + ".";
  known.insert(known.begin(), {"initial", "label"});
  if (has(known, name)) return;
  if (has(discrete ? continuous_fields : discrete_fields, name)) {
    const char* other = discrete ? "continuous" : "discrete";
    throw Mistake(say::wrong_time, field.span, name, other, discrete ? "discrete" : "continuous",
                  fmt::format("{} Or write 'time {}'.", listed, other));
  }
  throw Mistake(say::unknown_field, field.span, name).hinting(suggest(name, known, "fields"));
}

std::string label_of(const Statement& field) {
  const Node& value = field.values[0];
  if (value.kind != Node::Kind::text) throw Mistake(say::needs_text, value.span, "a label");
  return value.text;
}

void read_field(Context& context, const Line& line, State& state, Budget& budget) {
  const Node& field = line.statement->targets[0];
  const Node& value = line.statement->values[0];
  const std::string& name = field.text;
  check_field_name(field, context.is_discrete());
  if (!budget.fields.emplace(name, context.number(0)).second) throw Mistake(say::given_twice, field.span, name);
  if (name == "label") {
    state.label = label_of(*line.statement);
    return;
  }
  if (name == "derivative" || name == "next") budget.whole = name;
  for (const char* part : {"growth", "mortality", "supply", "survival", "recruitment"}) {
    if (!budget.whole.empty() && budget.fields.contains(part) && (name == part || name == budget.whole)) {
      throw Mistake(say::whole_and_part, field.span, part, budget.whole);
    }
  }
  const Expr given = budget.fields[name] = evaluate_scalar(context, value, line.scope, "'" + name + "'");
  if (name != "initial") return;
  const std::string what = "the initial abundance of '" + context.web.quantities[state.quantity].name + "'";
  state.initial = context.constant(given, value.span, what);
  context.require_finite(state.initial, value.span, what);
  context.require(state.initial >= 0, state.initial, value.span, what, "at least 0");
}

/// A state's place in the web is fixed before its fields are read, as those may fail.
Budget add_state(Context& context, Expr symbol, const std::string& stage, const Line& declaration) {
  Web& web = context.web;
  const Span span = declaration.statement->targets[0].span;
  web.quantities[symbol.index()].index = web.states.size();
  web.species.back().states.push_back(web.states.size());
  State& state = web.states.emplace_back(State{symbol.index(), web.species.size() - 1, stage});
  Budget budget{{}, {}, context.number(0), context.number(0)};
  context.attempt(span, [&] {
    bool sound = true;
    for (const Line& line : context.spell_out(declaration.statement->body, declaration.scope)) {
      sound = context.attempt(line.statement->span, [&] { read_field(context, line, state, budget); }) && sound;
    }
    if (sound && state.initial.empty()) throw Mistake(say::no_initial, span, context.quantity_of(symbol)->name);
  });
  return budget;
}

void read_fields_beside_stages(Context& context, const std::vector<Line>& fields, Species& species) {
  for (const Line& line : fields) {
    const Node& field = line.statement->targets[0];
    context.attempt(field.span, [&] {
      check_field_name(field, context.is_discrete());
      if (field.text != "label") throw Mistake(say::field_beside_stages, field.span, species.name, field.text);
      if (!species.label.empty()) throw Mistake(say::given_twice, field.span, field.text);
      species.label = label_of(*line.statement);
    });
  }
}

/// Sorts what a species' braces hold into stages and fields, and checks the stages' names.
Anatomy dissect(Context& context, const Member& member) {
  Anatomy anatomy;
  std::map<std::string, std::int64_t> last_index;  // 0 for a stage without one
  for (const Line& line : context.spell_out(member.item->statement->body, member.item->scope)) {
    if (line.statement->kind != Statement::Kind::stage) {
      anatomy.fields.push_back(line);
      continue;
    }
    const Node& target = line.statement->targets[0];
    const std::string& name = root_of(target).text;
    const Indices indices = context.indices_of(target, line.scope);
    const auto last = last_index.emplace(name, 0);
    if (!last.second && (indices.empty() || last.first->second == 0))
      throw Mistake(say::given_twice, target.span, name);
    if (!indices.empty() && indices != Indices{++last.first->second})
      throw Mistake(say::stage_order, target.span, name);
    anatomy.stages.push_back({indexed_name(name, indices), {}, line});
  }
  return anatomy;
}

}  // namespace

Expr declare_species(Context& context, const Member& member) {
  bool has_stages = false;
  for_each_written(member.item->statement->body,
                   [&](const Statement& s) { has_stages = has_stages || s.kind == Statement::Kind::stage; });
  context.spend(member.item->statement->body.size(), member.target->span);
  Anatomy anatomy = has_stages ? dissect(context, member) : Anatomy{};
  if (anatomy.stages.empty()) return context.add({Quantity::Kind::state, member.name, member.target->span});

  Expr total = context.number(0);
  std::map<std::string, std::vector<Value>> numbered;
  for (Anatomy::Stage& stage : anatomy.stages) {
    const Node& target = stage.line.statement->targets[0];
    stage.symbol = context.add({Quantity::Kind::state, member.name + "." + stage.name, target.span});
    total = total + stage.symbol;
    if (target.kind == Node::Kind::index) {
      numbered[root_of(target).text].emplace_back(stage.symbol);
    } else {
      anatomy.by_name[stage.name] = stage.symbol;
    }
  }
  for (auto& entry : numbered) anatomy.by_name[entry.first] = Value(std::move(entry.second), member.target->span);
  const Expr symbol = context.add({Quantity::Kind::total, member.name, member.target->span, total});
  context.anatomies.emplace(symbol.index(), std::move(anatomy));
  return symbol;
}

std::vector<Budget> add_species(Context& context, const Items& items) {
  Web& web = context.web;
  std::vector<Budget> budgets;
  for_each_of(context, items, Statement::Kind::species, [&](Item& item) {
    Member& member = *item.members[0];
    const Expr symbol = resolve(context, member, member.target->span).scalar();
    Species& species = web.species.emplace_back(Species{member.name, {}, symbol.index()});
    if (const auto staged = context.anatomies.find(symbol.index()); staged != context.anatomies.end()) {
      web.quantities[symbol.index()].index = web.species.size() - 1;
      read_fields_beside_stages(context, staged->second.fields, species);
      for (const auto& stage : staged->second.stages)
        budgets.push_back(add_state(context, stage.symbol, stage.name, stage.line));
    } else {
      budgets.push_back(add_state(context, symbol, "", {item.statement, item.scope}));
      species.label = web.states.back().label;
    }
    if (species.label.empty()) species.label = species.name;
  });
  for (State& state : web.states) {
    if (state.label.empty())
      state.label = web.species[state.species].label + (state.stage.empty() ? "" : "." + state.stage);
  }
  return budgets;
}

void add_equations(Context& context, const std::vector<Budget>& budgets) {
  Web& web = context.web;
  for (std::size_t k = 0; k < budgets.size(); ++k) {
    const Budget& budget = budgets[k];
    State& state = web.states[k];
    const auto field = [&](const std::string& name) {
      return budget.fields.contains(name) ? budget.fields.at(name) : context.number(0);
    };
    const Expr x = context.graph().symbol(state.quantity);
    if (!budget.whole.empty()) {
      state.change = field(budget.whole);
    } else if (web.discrete) {
      state.change = x * field("survival") + field("recruitment") + budget.food - budget.eaten;
    } else {
      state.change = x * (field("growth") - field("mortality")) + field("supply") + budget.food - budget.eaten;
    }
    if (budget.fields.contains("minimum")) state.change = maximum(state.change, field("minimum"));
    context.attribute(web.quantities[state.quantity].span);
  }
  for (const auto& entry : context.nexts)
    web.quantities[entry.second.index()].index = web.quantities[entry.first].index;
}

}  // namespace foodweb::check
