#include <algorithm>
#include <filesystem>
#include <set>

#include "dsl/check/statements.hpp"
#include "dsl/text/decode.hpp"

namespace foodweb::check {
namespace {

using Kind = Statement::Kind;

/// Refuses a second statement where there can be only one.
class Once {
 public:
  void claim(const std::string& name, Span span, const std::string& hint = {}) {
    if (!names_.insert(name).second) throw Mistake(say::given_twice, span, name).hinting(hint);
  }

 private:
  std::set<std::string> names_;
};

void read_step(Context& context, const Item& item) {
  context.web.discrete = context.is_discrete();
  if (!item.statement->option) return;
  const Node& node = *item.statement->option;
  const double step = context.web.step = context.structural(evaluate(context, node, item.scope), node.span, "the step");
  if (step <= 0) throw Mistake(say::bad_value, node.span, "the step", "above 0", show_number(step));
}

void read_guild(Context& context, const Item& item) {
  Web& web = context.web;
  const std::string what = "a member of the guild";
  for (const Listed& listed : evaluate_list(context, item.statement->values, item.scope,
                                            {Quantity::Kind::state, Quantity::Kind::total}, what, "a species")) {
    const Quantity& quantity = web.quantities[listed.id];
    const bool is_state = quantity.kind == Quantity::Kind::state;
    if (is_state && !web.states[quantity.index].stage.empty()) {
      throw Mistake(say::wrong_kind, listed.span, what, "a whole species",
                    describe_kind(context, context.graph().symbol(listed.id)));
    }
    web.guild.push_back(is_state ? web.states[quantity.index].species : quantity.index);
  }
}

void read_channel(Context& context, const Item& item) {
  using enum Quantity::Kind;
  Channel channel{item.members[0]->name, {}, item.statement->targets[0].span};
  std::set<QuantityId> seen;
  for (const Listed& listed :
       evaluate_list(context, item.statement->values, item.scope, {noise, data, let, state, total},
                     "a member of a channel", "noise, data, a 'let' or a species")) {
    const auto add = [&](QuantityId id) {
      if (!seen.insert(id).second) throw Mistake(say::listed_twice, listed.span, context.web.quantities[id].name);
      channel.quantities.push_back(id);
    };
    if (const auto staged = context.anatomies.find(listed.id); staged != context.anatomies.end()) {
      context.spend(10 * staged->second.stages.size(), listed.span);
      for (const Anatomy::Stage& stage : staged->second.stages) add(stage.symbol.index());
    } else {
      add(listed.id);
    }
  }
  context.web.channels.push_back(std::move(channel));
}

void read_run_setting(Context& context, const Line& line) {
  static const std::vector<std::string> known{"steps",           "burn_in",   "replicates", "seed",
                                              "invader_density", "tolerance", "extinction"};
  const std::string& name = line.statement->targets[0].text;
  if (std::find(known.begin(), known.end(), name) == known.end()) {
    throw Mistake(say::unknown_word, line.statement->span, name, "a setting of a run")
        .hinting(suggest(name, known, "settings"));
  }
  const Span span = line.statement->values[0].span;
  const Value value = evaluate(context, line.statement->values[0], line.scope);
  const std::string what = "'" + name + "'";
  const auto real = [&](bool is_fraction) {
    const double x = context.structural(value, span, what);
    if (is_fraction ? x > 0 && x < 1 : x >= 0) return x;
    throw Mistake(say::bad_value, span, what, is_fraction ? "above 0 and below 1" : "at least 0", show_number(x));
  };
  RunDefaults& run = context.web.run;
  if (name == "steps") run.steps = context.whole(value, span, what, 1);
  if (name == "burn_in") run.burn_in = context.whole(value, span, what, 0);
  if (name == "replicates") run.replicates = context.whole(value, span, what, 1);
  if (name == "seed") run.seed = static_cast<std::uint64_t>(context.whole(value, span, what, 0));
  if (name == "invader_density") run.invader_density = real(false);
  if (name == "tolerance") run.tolerance = real(true);
  if (name == "extinction") run.extinction = real(false);
}

/// Names stay names, whatever the file defines; a formula gives its value.
void add_option_words(Context& context, const Node& node, const Scope& scope, std::vector<std::string>& words) {
  const Node& root = root_of(node);
  const bool is_name =
      root.kind == Node::Kind::name && node.kind != Node::Kind::call && find_bound(scope, root.text) == nullptr;
  context.spend(1 + node.text.size(), node.span);
  if (node.kind == Node::Kind::vector) {
    for (const Node& item : node.children) add_option_words(context, item, scope, words);
  } else if (node.kind == Node::Kind::text || (is_name && &root == &node)) {
    words.push_back(node.text);
  } else if (is_name) {
    add_option_words(context, node.children[0], scope, words);
    words.back() = node.kind == Node::Kind::stage ? words.back() + "." + node.text
                                                  : indexed_name(words.back(), context.indices_of(node, scope));
  } else {
    const Value value = evaluate(context, node, scope);
    context.spend(10 * value.weight(), node.span);
    for (const Expr leaf : value.leaves()) {
      const Quantity* named = context.fixed(leaf).empty() ? context.quantity_of(leaf) : nullptr;
      if (named != nullptr) {
        words.push_back(named->name);
        continue;
      }
      const double number = context.structural(leaf, node.span, "an option");
      words.push_back(fmt::format("{}", number));
    }
  }
}

void read_scheme(Context& context, const Item& item) {
  const Node& title = item.statement->targets[0];
  SchemeDefaults scheme{title.text, title.span};
  Once options;
  for (const Line& line : context.spell_out(item.statement->body, item.scope)) {
    const Node& name = line.statement->targets[0];
    context.attempt(name.span, [&] {
      options.claim(name.text, name.span);
      std::vector<std::string> words;
      for (const Node& value : line.statement->values) add_option_words(context, value, line.scope, words);
      std::string text;
      for (const std::string& word : words) text += (&word == words.data() ? "" : ",") + word;
      scheme.options.push_back({name.text, text, name.span});
    });
  }
  context.web.schemes.push_back(std::move(scheme));
}

}  // namespace

void add_settings(Context& context, const Items& items) {
  Web& web = context.web;
  web.name = std::filesystem::path(web.source.name).stem().string();
  Once statements;
  Once schemes;
  for_each_of(context, items, Kind::web, [&](const Item& item) {
    statements.claim("web", item.statement->span);
    web.name = item.statement->targets[0].text;
  });
  for_each_of(context, items, Kind::time, [&](const Item& item) { read_step(context, item); });
  for_each_of(context, items, Kind::guild, [&](const Item& item) {
    statements.claim("guild", item.statement->span, "A model has one guild. List all its members in one statement.");
    read_guild(context, item);
  });
  for_each_of(context, items, Kind::channel, [&](const Item& item) { read_channel(context, item); });
  for_each_of(context, items, Kind::scenario,
              [&](const Item& item) { web.scenarios.push_back(item.members[0]->name); });
  for_each_of(context, items, Kind::run, [&](const Item& item) {
    web.run.span = item.statement->span;
    for (const Line& line : context.spell_out(item.statement->body, item.scope)) {
      context.attempt(line.statement->span, [&] {
        read_run_setting(context, line);
        statements.claim(line.statement->targets[0].text, line.statement->span);
      });
    }
  });
  for_each_of(context, items, Kind::scheme, [&](const Item& item) {
    schemes.claim(item.statement->targets[0].text, item.statement->targets[0].span);
    read_scheme(context, item);
  });
}

}  // namespace foodweb::check
