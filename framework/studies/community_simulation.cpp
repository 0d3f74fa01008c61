// Finds the communities of a web whose rates are not linear, by running each subset of its species.
#include <fmt/format.h>

#include <algorithm>

#include "framework/experiments/other_starts.hpp"
#include "framework/names/names.hpp"
#include "framework/output/text/strings.hpp"
#include "framework/studies/communities.hpp"
#include "framework/studies/request.hpp"
#include "framework/studies/settling_log.hpp"
#include "framework/studies/tally.hpp"

namespace foodweb {
namespace {

/// A member whose mean log abundance falls by this much from the first half of the measured steps to the second is on
/// its way out.
constexpr double telling_decline = 1;
/// Less than that counts too, if it is steady and the member cannot invade the rest.
constexpr double slight_decline = 0.01;
/// A species that the file starts at zero starts at this share of the smallest other initial abundance.
constexpr double seeded_share = 1e-3;

NamedValues seeds_for(const CompiledWeb& compiled, std::size_t lanes) {
  const Web& web = compiled.web;
  const Constants constants = resolve_constants(web);
  double smallest = 1;
  for (const State& state : web.states) {
    if (const double initial = constants.evaluate(state.initial); initial > 0) smallest = std::min(smallest, initial);
  }
  NamedValues seeds;
  for (const Species& species : web.species) {
    const auto is_there = [&](std::size_t state) { return constants.evaluate(web.states[state].initial) > 0; };
    if (std::ranges::any_of(species.states, is_there)) continue;
    for (const std::size_t state : species.states)
      seeds[web.quantities[web.states[state].quantity].name] = Values(lanes, seeded_share * smallest);
  }
  return seeds;
}

class CommunitySimulation {
 public:
  CommunitySimulation(const CompiledWeb& compiled, const std::vector<std::size_t>& candidates, TaskRunner& runner)
      : compiled_(compiled),
        candidates_(candidates),
        names_(species_names(compiled.web, candidates)),
        runner_(runner) {}

  SimulatedCommunities run(Result& result) {
    std::vector<Job> subsets;
    for (std::uint32_t members = 0; members < 1U << candidates_.size(); ++members)
      subsets.push_back(job_for(members, {}));
    settle("communities", subsets);
    std::vector<Job> invasions;
    for (const Job& subset : subsets) {
      for (std::size_t k = 0; k < candidates_.size() && has_all_members(subset) && !is_unbounded(subset); ++k) {
        if (!has_member(subset.members, k)) invasions.push_back(job_for(subset.members, k));
      }
    }
    settle("invasions", invasions);
    for (const Job& invasion : invasions) {
      rates_.try_emplace(invasion.members, candidates_.size()).first->second[*invasion.invader] =
          invasion.outcome.result.verdicts.at(0);
    }

    SimulatedCommunities communities;
    std::set<std::uint32_t> found;
    for (const Job& subset : subsets) {
      if (!has_all_members(subset) || loses_member_slowly(subset)) continue;
      report(subset);
      communities.are_settled &= subset.outcome.result.is_settled;
      if (is_unbounded(subset)) continue;
      communities.found.push_back(
          {subset.members, rates_.try_emplace(subset.members, candidates_.size()).first->second});
      found.insert(subset.members);
    }
    for (const Job& invasion : invasions) {
      if (found.contains(invasion.members)) report(invasion);
    }
    settling_.write(result);
    result.provenance.solver_used = describe_solvers(solvers_used_);
    return communities;
  }

 private:
  struct Job {
    std::uint32_t members = 0;
    std::optional<std::size_t> invader;  // a candidate
    LengthChoice choice;
    Tally tally;
    Tally::Outcome outcome;
  };

  [[nodiscard]] Job job_for(std::uint32_t members, std::optional<std::size_t> invader) const {
    const RunSettings& settings = compiled_.settings;
    if (!settings.is_length_chosen) return {members, invader, LengthChoice({settings.steps, settings.burn_in})};
    const Web& web = compiled_.web;
    const Drivers drivers =
        find_drivers(web, compiled_.removed, invader ? std::optional(candidates_[*invader]) : std::nullopt);
    return {members, invader,
            LengthChoice(find_time_scales(web, drivers, resolve_constants(web)),
                         longest_choice(web, settings.replicates, false))};
  }

  [[nodiscard]] std::string name_of(std::uint32_t members) const {
    Names present;
    for (std::size_t k = 0; k < candidates_.size(); ++k) {
      if (has_member(members, k)) present.push_back(names_[k]);
    }
    return present.empty() ? "the empty community" : "the community of " + output::in_words(present);
  }

  /// The others are held at zero and not left out, so that all subsets share one kernel.
  [[nodiscard]] Experiment experiment(const Job& job, std::size_t lanes) const {
    Experiment run{.name = name_of(job.members), .initial = seeds_for(compiled_, lanes), .report_losses = false};
    if (job.invader) run.invader = names_[*job.invader];
    for (std::size_t k = 0; k < candidates_.size(); ++k) {
      for (const std::size_t state : compiled_.web.species[candidates_[k]].states) {
        const std::string& name = compiled_.web.quantities[compiled_.web.states[state].quantity].name;
        run.held[name] = Values(lanes, has_member(job.members, k) ? missing : 0);
        if (!has_member(job.members, k) && k != job.invader) run.initial[name] = Values(lanes, 0);
      }
    }
    return run;
  }

  /// An invasion gives its rate. A subset gives, for each member, whether it is still there, and then its decline.
  [[nodiscard]] TaskResult measure(const Job& job, std::size_t batch) const {
    Cases cases = compiled_.batch(batch, job.choice.length());
    const Experiment planned = experiment(job, cases.size());
    const Run run(compiled_, cases, planned, {.is_monitored = true, .may_explode = true});
    TaskResult task_result;
    const auto add = [&](const std::string& species, const std::string& term, const Values& values) {
      task_result.terms.push_back({species, term, {values.begin(), values.end()}});
    };
    if (job.invader) {
      task_result.take_evidence(run, evidence_with_other_starts(compiled_, cases, planned, run));
      add(planned.invader, "invader", run.rate(planned.invader));
      const Values errors = run.invader_error();
      task_result.terms.back().errors.assign(errors.begin(), errors.end());
    } else {
      // An unstable community counts too, so it is not nudged.
      std::vector<Evidence> evidence;
      for (std::size_t lane = 0; lane < cases.size(); ++lane) evidence.push_back(run.evidence(lane));
      for (std::size_t k = 0; k < names_.size(); ++k) {
        if (!has_member(job.members, k)) continue;
        const Values decline =
            cases.values([&](std::size_t lane) { return run.monitor().decline(candidates_[k], lane); });
        add(names_[k], "persists",
            run.persisted(names_[k]) * decline.map([](double fall) { return fall < telling_decline; }));
        add(names_[k], "decline", decline);
      }
      task_result.take_evidence(run, std::move(evidence));
    }
    task_result.absorb(std::move(cases));
    // One missing community or rate would make the whole graph wrong.
    for (const std::string& failure : task_result.failures) {
      if (task_result.fatal.message.empty()) task_result.fatal.message = failure;
    }
    return task_result;
  }

  void settle(const std::string& label, std::vector<Job>& jobs) {
    const std::size_t batches = compiled_.batch_count();
    std::vector<Job*> pending;
    for (Job& job : jobs) pending.push_back(&job);
    while (!pending.empty()) {
      for (Job* job : pending) job->tally = Tally();
      runner_.run(
          label, pending.size() * batches,
          [&](std::size_t task) { return measure(*pending[task / batches], task % batches); },
          [&](std::size_t task, const TaskResult& task_result) {
            solvers_used_ |= task_result.solvers_used;
            for (std::size_t lane = 0; lane < task_result.failures.size(); ++lane)
              pending[task / batches]->tally.add(task_result, lane, 0);
          });
      std::erase_if(pending, [&](Job* job) {
        job->outcome = job->tally.finish({}, {}, assessed_run(compiled_, job->choice.length()));
        // Of a subset it is enough to know who persists, but one that seems lost may be in a deep trough.
        if (!job->invader && !job->outcome.assessment.obstacle && has_all_members(*job)) return true;
        return !job->choice.try_next(job->outcome.assessment, job->tally.evidence.first.scales);
      });
    }
  }

  [[nodiscard]] static bool has_all_members(const Job& subset) {
    return std::ranges::none_of(subset.outcome.result.rows,
                                [](const Row& row) { return row.term == "persists" && row.mean <= 0.5; });
  }

  [[nodiscard]] static bool is_unbounded(const Job& subset) {
    const std::optional<Concern>& obstacle = subset.outcome.assessment.obstacle;
    return obstacle && obstacle->trend > 0 && obstacle->remedy == Concern::Remedy::none;
  }

  [[nodiscard]] bool loses_member_slowly(const Job& subset) const {
    return std::ranges::any_of(subset.outcome.result.rows, [&](const Row& row) {
      const auto k = static_cast<std::size_t>(std::ranges::find(names_, row.species) - names_.begin());
      const auto rest = rates_.find(subset.members & ~(1U << k));
      return row.term == "decline" && row.mean > std::max(slight_decline, 2 * row.se) && rest != rates_.end() &&
             rest->second[k].kind == Verdict::Kind::cannot_invade;
    });
  }

  void report(const Job& job) {
    settling_.add(
        job.outcome.assessment, job.choice, job.tally.evidence.first.scales,
        job.invader ? fmt::format("{} into {}", names_[*job.invader], name_of(job.members)) : name_of(job.members),
        [] { return std::string(); });
  }

  const CompiledWeb& compiled_;
  const std::vector<std::size_t>& candidates_;
  Names names_;
  TaskRunner& runner_;
  std::map<std::uint32_t, std::vector<Verdict>> rates_;  // into each subset, by candidate
  SettlingLog settling_;
  unsigned solvers_used_ = 0;
};

}  // namespace

SimulatedCommunities simulated_communities(const CompiledWeb& compiled, const std::vector<std::size_t>& candidates,
                                           TaskRunner& runner, Result& result) {
  return CommunitySimulation(compiled, candidates, runner).run(result);
}

}  // namespace foodweb
