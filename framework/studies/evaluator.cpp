#include "framework/studies/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace foodweb {

/// The tasks of one group of points. Its cases, point by point, are cut into batches, and the scheme is called for each
/// subject of each batch.
struct Evaluator::Stretch {
  const Structures::Group* group = nullptr;
  std::size_t first_task = 0;
  std::size_t replicates = 1;
  std::vector<std::optional<std::size_t>> subjects;
  double resolution = 0;

  [[nodiscard]] std::size_t cases() const { return group->points.size() * replicates; }
  [[nodiscard]] std::size_t tasks() const { return (cases() + lane_count - 1) / lane_count * subjects.size(); }
};

struct Evaluator::Unit {
  Unit(const std::vector<Stretch>& stretches, std::size_t task)
      : of(*(std::ranges::upper_bound(stretches, task, {}, &Stretch::first_task) - 1)),
        subject((task - of.first_task) % of.subjects.size()),
        first_case((task - of.first_task) / of.subjects.size() * lane_count),
        size(std::min(lane_count, of.cases() - first_case)) {}

  const Stretch& of;
  std::size_t subject;
  std::size_t first_case;
  std::size_t size;

  [[nodiscard]] std::size_t point(std::size_t lane) const {
    return of.group->points[(first_case + lane) / of.replicates];
  }
  [[nodiscard]] std::size_t replicate(std::size_t lane) const { return (first_case + lane) % of.replicates; }
};

Evaluator::Evaluator(const Request& request, Structures& structures, const OfferedScheme& scheme, Workshop& workshop)
    : request_(request),
      structures_(structures),
      scheme_(scheme),
      workshop_(workshop),
      options_(resolve_options(request, structures.nominal().web, scheme)) {
  if (scheme.scope == Scheme::Scope::each_invader) {
    resolve_invaders(request, structures.nominal());
  } else if (!request.invaders.empty()) {
    throw Error(fmt::format("'{}' is about the whole community, so it takes no --invader. --guild chooses its species.",
                            scheme.name));
  }
}

Result Evaluator::start(const std::string& command) const {
  Result result = start_result(command, request_, structures_.nominal());
  if (!scheme_.file.empty()) result.scheme = scheme_.name;
  result.citation = scheme_.citation;
  result.provenance.options = options_;
  if (scheme_.scope == Scheme::Scope::equations) {
    result.provenance.replicates = 1;
    result.provenance.steps = result.provenance.burn_in = 0;
  }
  return result;
}

Evaluator::Stretch Evaluator::stretch(const Structures::Group& group, std::size_t first_task) const {
  constexpr double rounding = 1e-12;
  const auto simulator = structures_.simulator(group);
  Stretch result{&group, first_task, 1, {std::nullopt}, rounding};
  if (scheme_.scope == Scheme::Scope::equations) return result;
  result.replicates = static_cast<std::size_t>(simulator->settings.replicates);
  result.resolution = simulator->rate_resolution();
  if (scheme_.scope == Scheme::Scope::each_invader) {
    const std::vector<std::size_t> invaders = resolve_invaders(request_, *simulator);
    result.subjects.assign(invaders.begin(), invaders.end());
  }
  return result;
}

Findings Evaluator::compute(const Unit& unit, const std::vector<Point>& points) const {
  const auto simulator = structures_.simulator(*unit.of.group);
  Cases cases{.length = {simulator->settings.steps, simulator->settings.burn_in}};
  for (std::size_t lane = 0; lane < unit.size; ++lane) {
    Cases::Case one;
    if (lane > 0 && unit.point(lane) == unit.point(lane - 1)) {
      one = cases.lanes.back();
    } else {
      one.changes = structures_.changes(*simulator, points[unit.point(lane)]);
      try {
        one.constants = std::make_shared<const Constants>(resolve_constants(simulator->web, one.changes));
      } catch (const InputError& error) {
        one = {{}, std::make_shared<const Constants>(resolve_constants(simulator->web)), 0, error.what()};
      }
    }
    one.replicate = unit.replicate(lane);
    cases.lanes.push_back(std::move(one));
  }
  return call_scheme(scheme_, options_, *simulator, std::move(cases), unit.of.subjects[unit.subject]);
}

std::string Evaluator::describe(const Point& point) const {
  Names parts;
  for (std::size_t k = 0; k < point.size(); ++k)
    parts.push_back(fmt::format("{} = {}", structures_.varied()[k], point[k]));
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<PointResult> Evaluator::evaluate(const std::vector<Point>& points, const std::string& label) {
  std::vector<PointResult> results(points.size());
  const std::vector<Structures::Group> groups = structures_.group(points);
  std::vector<Stretch> stretches;
  std::size_t task_count = 0;
  for (const Structures::Group& group : groups) {
    if (group.failure.empty()) {
      task_count += stretches.emplace_back(stretch(group, task_count)).tasks();
      continue;
    }
    const std::int64_t replicates = structures_.nominal().settings.replicates * std::ssize(group.points);
    log_.add_failure(group.failure, describe(points[group.points[0]]));
    log_.count_run(replicates);
    log_.count_failed(replicates);
    for (const std::size_t point : group.points) results[point].has_failure = true;
  }

  std::map<std::size_t, PointTally> unfinished;
  LaneSet failed;
  const auto consume = [&](std::size_t task, const Findings& findings) {
    const Unit unit(stretches, task);
    const bool ends_batch = unit.subject + 1 == unit.of.subjects.size();
    log_.add_notices(findings);
    options_read_.insert(findings.options_read.begin(), findings.options_read.end());
    if (!findings.method.empty()) method_ = findings.method;
    for (std::size_t lane = 0; lane < unit.size; ++lane) {
      const std::size_t point = unit.point(lane);
      PointTally& tally = unfinished.try_emplace(point, request_.each).first->second;
      tally.add(unit.subject, findings, lane, static_cast<std::int64_t>(unit.replicate(lane)));
      if (!findings.failures.at(lane).empty()) {
        log_.add_failure(findings.failures[lane], describe(points[point]));
        failed.set(lane);
      }
      if (!ends_batch || unit.replicate(lane) + 1 < unit.of.replicates) continue;
      results[point] = tally.finish(scheme_, points[point], unit.of.resolution);
      unfinished.erase(point);
    }
    if (!ends_batch) return;
    log_.count_run(static_cast<std::int64_t>(unit.size));
    log_.count_failed(static_cast<std::int64_t>(std::exchange(failed, {}).count()));
  };
  workshop_.run(
      label, task_count, [&](std::size_t task) { return compute(Unit(stretches, task), points); }, consume);
  return results;
}

void Evaluator::conclude(Result& result) const {
  result.method = method_;
  result.provenance.solver_used = describe_solvers(log_.solvers_used);
  for (const auto& [name, value] : request_.options) {
    if (options_read_.contains(name) || log_.failed() == log_.total()) continue;
    result.messages.push_back(
        {Message::Level::warning, fmt::format("--option {}={} has no effect with these settings", name, value)});
  }
  std::erase_if(result.provenance.options, [&](const auto& option) { return !options_read_.contains(option.first); });
  log_.write(result.messages, structures_.varied().empty() ? "replicates" : "runs");
}

const OfferedScheme& invasion_scheme() {
  static const OfferedScheme scheme{
      {.name = "invade",
       .citation = "Chesson, P. (2000). Mechanisms of maintenance of species diversity. Annual "
                   "Review of Ecology and Systematics 31, 343-366.",
       .options = {weights_option()},
       .run = [](Batch& batch) { batch.invade({}); }},
      {}};
  return scheme;
}

}  // namespace foodweb
