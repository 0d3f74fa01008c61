#pragma once

#include "dsl/check/evaluate.hpp"
#include "dsl/responses.hpp"

// Each of these turns the statements of its kinds into a part of the web, and reports their mistakes.
namespace foodweb::check {

/// The model's statements with their loops spelt out, in the file's order.
using Items = std::vector<Item*>;

/// Calls `work` on each statement of one kind, reporting its mistake if it has one.
template <class Work>
void for_each_of(Context& context, const Items& items, Statement::Kind kind, const Work& work) {
  for (Item* item : items) {
    if (item->statement->kind == kind) context.attempt(item->statement->span, [&] { work(*item); });
  }
}

/// The parts of one state's equation.
struct Budget {
  std::map<std::string, Expr> fields;
  std::string whole;  // "derivative" or "next", if the file gives it
  Expr food;
  Expr eaten;
};

/// Fills in Web::species and Web::states, all but the equations. Gives each state's fields.
std::vector<Budget> add_species(Context& context, const Items& items);
void add_links(Context& context, const Items& items, const std::vector<ResponseDefinition>& more,
               std::vector<Budget>& budgets);
void add_equations(Context& context, const std::vector<Budget>& budgets);

void add_noise(Context& context, const Items& items);
void add_series(Context& context, const Items& items);
/// Where a `data` statement's file is, or nothing if it names none.
std::optional<std::filesystem::path> file_of_series(const Source& model, const Statement& data);
void add_pulses(Context& context, const Items& items);
/// The name, time, guild, channels, scenarios, run and schemes.
void add_settings(Context& context, const Items& items);

// These need a web without mistakes.
/// Circles through `next` and `lag`, the depth of definitions, and `next` in pulses.
void check_dependencies(Draft& draft);
void add_warnings(Context& context, const std::vector<Budget>& budgets);

}  // namespace foodweb::check
