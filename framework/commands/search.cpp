#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "framework/commands/registry.hpp"
#include "framework/names/names.hpp"
#include "framework/optimiser/differential_evolution.hpp"
#include "framework/options/requests.hpp"
#include "framework/studies/evaluator.hpp"

namespace foodweb {
namespace {

constexpr std::int64_t replicates_for_invasion = 8;
/// The search for invasion ends when this many generations have raised the rate by less than the gain below.
constexpr std::size_t patience = 15;
constexpr double least_gain = 1e-5;
constexpr std::int64_t most_steps_for_a_candidate = 128'000;

struct SearchPlan {
  std::vector<Range> ranges;
  std::vector<std::string> conditions;
  bool for_invasion = false;
  double threshold = 0.001;
  std::int64_t generations = 100;
};

SearchPlan read_search_plan(const Arguments& arguments) {
  SearchPlan plan;
  for (const std::string& range : arguments.all("vary")) plan.ranges.push_back(read_range(range, "--vary"));
  plan.conditions = arguments.all("require");
  plan.for_invasion = arguments.choice("goal", {"persistence", "invasion"}) == "invasion";
  plan.threshold = arguments.number("threshold").value_or(plan.threshold);
  plan.generations = arguments.count("generations").value_or(plan.generations);
  if (plan.ranges.empty()) throw Error("`search` needs at least one --vary NAME=FROM:TO");
  if (plan.generations < 1) throw Error("--generations must be at least 1");
  if (plan.threshold <= 0) throw Error("--threshold must be positive");
  if (plan.for_invasion && arguments.has("threshold")) throw Error("--threshold belongs to --goal persistence");
  return plan;
}

OfferedScheme persistence_scheme(double threshold) {
  const auto count_scarce_samples = [threshold](Batch& batch) {
    Values count(batch.size(), 0);
    Experiment experiment{.name = "a candidate's run", .watched = batch.species(), .report_losses = false};
    experiment.visit = [&](std::int64_t, const std::vector<Values>& species) {
      for (std::size_t k = 0; k < count.size(); ++k) {
        if (std::ranges::any_of(species, [&](const Values& abundance) { return abundance[k] < threshold; })) ++count[k];
      }
    };
    batch.run(experiment);
    batch.report("guild", "score", count);
  };
  return {{.name = "search", .scope = Scheme::Scope::community, .terms = {{"score"}}, .run = count_scarce_samples}, {}};
}

/// A candidate whose runs have not settled is never a success.
double cost_of(const PointResult& result, bool for_invasion) {
  if (result.has_failure || result.rows.empty()) return infinity;
  if (!for_invasion && (result.is_settled || result.rows[0].mean > 0)) return result.rows[0].mean;
  // Under one sample, and the less the nearer it is to rest.
  if (!for_invasion) return 1 - 0.5 / (1 + std::abs(result.trend));
  double lowest = infinity;
  for (const Verdict& verdict : result.verdicts) {
    if (!verdict.withheld) lowest = std::min(lowest, verdict.rate);
  }
  return result.is_settled || lowest <= 0 ? -lowest : infinity;
}

/// Not if what is known already rules it out.
bool may_succeed(const PointResult& result, bool for_invasion) {
  if (result.has_failure || result.rows.empty()) return false;
  if (!for_invasion) return result.rows[0].mean == 0 || result.trend > 0;
  return std::ranges::all_of(result.verdicts,
                             [](const Verdict& verdict) { return verdict.withheld || verdict.rate > 0; });
}

/// Tests candidates against the conditions, and against the limits that the model puts on its parameters.
class Constraints {
 public:
  Constraints(const Request& request, const Catalog& catalog, const SearchPlan& plan)
      : loaded_(load_web(request.source, request.overrides, catalog.responses(), plan.conditions)) {
    for (const Range& range : plan.ranges) parameters_.push_back(find_parameter(loaded_.web, range.name));
  }

  bool allow(const Point& point) const {
    ParameterChanges changes;
    for (std::size_t k = 0; k < point.size(); ++k) changes[parameters_[k]] = point[k];
    try {
      const Constants constants = resolve_constants(loaded_.web, changes);
      return std::ranges::all_of(loaded_.conditions,
                                 [&](Expr condition) { return std::abs(constants.evaluate(condition)) > 0; });
    } catch (const InputError&) {
      return false;
    }
  }

 private:
  WebWithConditions loaded_;
  std::vector<QuantityId> parameters_;
};

std::string scenario_block(const Web& web, const SearchOutcome& outcome) {
  std::string name = "found";
  for (int k = 2; std::ranges::count(web.scenarios, name) != 0; ++k) name = fmt::format("found{}", k);
  std::string block = fmt::format("scenario {} {{\n", name);
  for (const auto& [parameter, value] : outcome.parameters) block += fmt::format("  {} = {}\n", parameter, value);
  return block + "}\n";
}

void report(Result& result, const Web& web, const SearchPlan& plan, const MessageLog& log) {
  SearchOutcome& outcome = *result.search;
  const auto add_row = [&](const std::string& term, const std::string& meaning, double value) {
    result.terms.push_back({term, meaning});
    result.rows.push_back({{}, "guild", term, value, missing, missing, result.provenance.replicates});
  };
  for (const auto& [name, value] : outcome.parameters) add_row(name, "the best candidate's value", value);
  add_row(plan.for_invasion ? "lowest_invasion_rate" : "samples_below_threshold", "its score", outcome.score);
  result.provenance.solver_used = describe_solvers(log.solvers_used);

  if (log.failed() == log.total()) {
    result.rows.clear();
    log.write(result.messages);
    return;
  }
  if (log.failed() > 0) {
    result.messages.push_back(
        {Message::Level::note,
         fmt::format("{} of {} runs failed; their candidates were passed over", log.failed(), log.total())});
  }
  if (outcome.found) {
    outcome.scenario = scenario_block(web, outcome);
  } else {
    result.messages.push_back(
        {Message::Level::warning,
         fmt::format("the search found nothing in {} generations: {}. Try wider ranges, more "
                     "--generations or another --seed",
                     outcome.history.size(),
                     plan.for_invasion
                         ? "no candidate lets every guild member invade"
                         : "in every candidate some species falls below the threshold, or has not settled")});
  }
}

Result search(Job& job) {
  auto& [arguments, format, request, catalog, runner] = job;
  const SearchPlan plan = read_search_plan(arguments);
  Names names;
  std::string specifics = fmt::format("{};{};{};", plan.for_invasion, plan.threshold, fmt::join(plan.conditions, ";"));
  for (const Range& range : plan.ranges) {
    names.push_back(range.name);
    specifics += fmt::format("{}={}:{};", range.name, range.from, range.to);
  }
  if (!request.run.replicates) {
    const bool needs_many = plan.for_invasion && has_noise(load_requested_web(request, catalog));
    request.run.replicates = needs_many ? replicates_for_invasion : 1;
  }
  WebVariants variants(request, catalog, names);
  const OfferedScheme scheme = plan.for_invasion ? invasion_scheme() : persistence_scheme(plan.threshold);
  Evaluator evaluator(request, variants, scheme, runner);
  evaluator.thrift = {most_steps_for_a_candidate,
                      [&](const PointResult& one) { return may_succeed(one, plan.for_invasion); }, false};
  const Constraints constraints(request, catalog, plan);
  Result result = evaluator.start(specifics);
  result.citation =
      "Shoemaker, L. G., Barner, A. K., Bittleston, L. S. & Teufel, A. I. (2020). Quantifying the relative "
      "importance of variation in predation and the environment for species coexistence. Ecology Letters 23, 939-950.";

  SearchOutcome& outcome = result.search.emplace(SearchOutcome{.goal = plan.for_invasion ? "invasion" : "persistence"});
  std::vector<double>& history = outcome.history;
  DifferentialEvolution evolution(
      plan.ranges, [&](const Point& point) { return constraints.allow(point); }, result.provenance.seed);
  std::int64_t unsettled = 0;
  while (std::ssize(history) < plan.generations) {
    std::vector<double> costs;
    for (const PointResult& one :
         evaluator.evaluate(evolution.propose(), fmt::format("generation {}", history.size() + 1))) {
      unsettled += one.is_settled || !may_succeed(one, plan.for_invasion) ? 0 : 1;
      costs.push_back(cost_of(one, plan.for_invasion));
    }
    runner.share(costs);
    evolution.select(costs);
    outcome.score = history.emplace_back(plan.for_invasion ? -evolution.best_cost() : evolution.best_cost());
    outcome.found = plan.for_invasion ? outcome.score > result.provenance.tolerance : outcome.score == 0;
    const bool has_settled =
        history.size() > patience && outcome.score - history[history.size() - 1 - patience] < least_gain;
    if (outcome.found && (!plan.for_invasion || has_settled)) break;
  }
  for (std::size_t k = 0; k < names.size(); ++k)
    outcome.parameters.emplace_back(variants.varied()[k], evolution.best()[k]);
  evaluator.report_lengths(result);
  if (unsettled > 0) {
    result.messages.push_back(
        {outcome.found ? Message::Level::note : Message::Level::warning,
         fmt::format("the runs of {} candidates had not settled, so they did not count as successes. More --steps and "
                     "--burn-in may settle them",
                     unsettled)});
  }
  report(result, variants.nominal().web, plan, evaluator.log());
  return result;
}

}  // namespace

Command search_command() {
  return {.name = "search",
          .summary = "look for parameter values under which the species coexist, by differential evolution",
          .example = R"(foodweb search web.fw --vary p1=0:1 --vary p2=0:1 --require "p1 + p2 < 1" --goal persistence)",
          .options = {{"vary", "x=0:1", "a parameter to search over, and its range", options::repeatable},
                      {"require", "CONDITION", "a condition that every candidate must meet", options::repeatable},
                      {"goal",
                       "NAME",
                       "persistence (default): no species gets scarce; invasion: the guild's lowest rate is highest",
                       options::once,
                       {"persistence", "invasion"}},
                      {"threshold", "X", "the abundance below which a species is scarce (default 0.001)"},
                      {"generations", "N", "the most generations of 100 candidates (default 100)"},
                      options::density},
          .work = Command::Work::resumable_runs,
          .kind = Result::Kind::search,
          .run = search};
}

}  // namespace foodweb
