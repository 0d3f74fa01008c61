#include "framework/studies/communities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "framework/algebra/numbers.hpp"
#include "framework/experiments/linear_rates.hpp"
#include "framework/experiments/names.hpp"
#include "framework/experiments/run.hpp"
#include "framework/output/text/strings.hpp"
#include "framework/studies/batches.hpp"
#include "framework/studies/estimate.hpp"

namespace foodweb {
namespace {

constexpr double exact_resolution = 1e-10;
/// A member whose mean log abundance falls by this much from the first half of the measured steps to the second is on
/// its way out.
constexpr double telling_decline = 1;
/// Less than that counts too, if it is steady and the member cannot invade the rest.
constexpr double slight_decline = 0.01;

bool has(std::uint32_t members, std::size_t candidate) { return (members >> candidate & 1U) != 0; }

class CommunitySimulation {
 public:
  CommunitySimulation(const Simulator& simulator, const std::vector<std::size_t>& candidates, Workshop& workshop,
                      MessageLog& log)
      : simulator_(simulator),
        candidates_(candidates),
        names_(species_names(simulator.web, candidates)),
        workshop_(workshop),
        log_(log) {}

  std::vector<FoundCommunity> run() {
    std::vector<Job> subsets;
    for (std::uint32_t members = 0; members < 1U << candidates_.size(); ++members) subsets.push_back({members});
    const auto persistence = estimate("communities", subsets, &CommunitySimulation::follow_members);
    std::vector<FoundCommunity> communities;
    std::vector<Job> invasions;
    for (const Job& subset : subsets) {
      const std::vector<Estimate>& members = persistence[subset.members];
      const auto mostly_persists = [](const Estimate& one) { return one.verdict(0).rate > 0.5; };
      if (!std::all_of(members.begin(), members.begin() + std::ssize(candidates_), mostly_persists)) continue;
      communities.push_back({subset.members, std::vector<Verdict>(candidates_.size())});
      for (std::size_t k = 0; k < candidates_.size(); ++k) {
        if (!has(subset.members, k)) invasions.push_back({subset.members, k, communities.size() - 1});
      }
    }
    const auto rates = estimate("invasions", invasions, &CommunitySimulation::invade);
    const double resolution = simulator_.rate_resolution();
    for (std::size_t k = 0; k < invasions.size(); ++k) {
      communities[invasions[k].community].rates[invasions[k].invader] = rates[k].at(0).verdict(resolution);
    }
    std::map<std::uint32_t, std::vector<Verdict>> rates_into;
    for (const FoundCommunity& community : communities) rates_into[community.members] = community.rates;
    std::erase_if(communities, [&](const FoundCommunity& community) {
      for (std::size_t k = 0; k < candidates_.size(); ++k) {
        const auto rest = rates_into.find(community.members & ~(1U << k));
        if (!has(community.members, k) || rest == rates_into.end() ||
            rest->second[k].kind != Verdict::Kind::cannot_invade)
          continue;
        if (persistence[community.members][candidates_.size() + k].is_clearly_above(slight_decline)) return true;
      }
      return false;
    });
    return communities;
  }

 private:
  struct Job {
    std::uint32_t members = 0;
    std::size_t invader = 0;
    std::size_t community = 0;
  };
  using Measure = void (CommunitySimulation::*)(const Job&, Cases&, Findings&) const;

  /// The others are held at zero and not left out, so that all subsets share one kernel.
  [[nodiscard]] Experiment experiment(std::uint32_t members, const Cases& cases) const {
    Experiment run{.report_losses = false};
    Names present;
    for (std::size_t k = 0; k < candidates_.size(); ++k) {
      if (has(members, k)) present.push_back(names_[k]);
      for (const std::size_t state : simulator_.web.species[candidates_[k]].states) {
        const std::string& name = simulator_.web.quantities[simulator_.web.states[state].quantity].name;
        run.held[name] = Values(cases.size(), has(members, k) ? missing : 0);
      }
    }
    run.name = present.empty() ? "the empty community" : "the community of " + output::in_words(present);
    return run;
  }

  /// For each candidate, 0 in the replicates where it is a member that does not persist; then for each, its decline.
  void follow_members(const Job& job, Cases& cases, Findings& findings) const {
    const RunSettings& settings = simulator_.settings;
    const std::int64_t half = (settings.steps - settings.burn_in + 1) / 2;
    std::vector<Values> decline(names_.size(), Values(cases.size(), 0));
    Experiment whole = experiment(job.members, cases);
    whole.watched = names_;
    whole.visit = [&](std::int64_t step, const std::vector<Values>& abundances) {
      const double weight = step < settings.burn_in + half ? 1 : step > settings.steps - half ? -1 : 0;
      for (std::size_t k = 0; k < names_.size(); ++k) {
        for (std::size_t lane = 0; lane < cases.size() && has(job.members, k); ++lane) {
          if (abundances[k][lane] > 0)
            decline[k][lane] += weight * std::log(abundances[k][lane]) / static_cast<double>(half);
        }
      }
    };
    const Run run(simulator_, cases, whole);
    for (std::size_t k = 0; k < names_.size(); ++k) {
      const Values persists = cases.values([&](std::size_t lane) {
        return !has(job.members, k) || (!run.died_out(candidates_[k], lane) && decline[k][lane] < telling_decline);
      });
      findings.terms.push_back({.values = {persists.begin(), persists.end()}});
    }
    for (const Values& one : decline) findings.terms.push_back({.values = {one.begin(), one.end()}});
  }

  void invade(const Job& job, Cases& cases, Findings& findings) const {
    Experiment invasion = experiment(job.members, cases);
    invasion.invader = names_[job.invader];
    const Run run(simulator_, cases, invasion);
    const Values rates = run.rate(candidates_[job.invader]);
    const Values errors = run.invader_error();
    findings.terms.push_back({.values = {rates.begin(), rates.end()}, .errors = {errors.begin(), errors.end()}});
  }

  /// For each job, an estimate of each term that `measure` gives.
  std::vector<std::vector<Estimate>> estimate(const std::string& label, const std::vector<Job>& jobs, Measure measure) {
    const std::size_t batches = batch_count(simulator_);
    std::vector<std::vector<Estimate>> estimates(jobs.size());
    const auto compute = [&](std::size_t task) {
      Cases cases = batch_of(simulator_, task % batches);
      Findings findings;
      (this->*measure)(jobs[task / batches], cases, findings);
      findings.absorb(std::move(cases));
      // One missing community or rate would make the whole graph wrong.
      for (const std::string& failure : findings.failures) {
        if (findings.fatal.empty()) findings.fatal = failure;
      }
      return findings;
    };
    workshop_.run(label, jobs.size() * batches, compute, [&](std::size_t task, const Findings& findings) {
      log_.add_notices(findings);
      std::vector<Estimate>& of_job = estimates[task / batches];
      of_job.resize(findings.terms.size());
      for (std::size_t k = 0; k < of_job.size(); ++k) {
        const Findings::Term& term = findings.terms[k];
        for (std::size_t lane = 0; lane < term.values.size(); ++lane) {
          of_job[k].add(term.values[lane], term.errors.empty() ? missing : term.errors[lane]);
        }
      }
    });
    return estimates;
  }

  const Simulator& simulator_;
  const std::vector<std::size_t>& candidates_;
  Names names_;
  Workshop& workshop_;
  MessageLog& log_;
};

}  // namespace

std::vector<FoundCommunity> communities_at_equilibrium(const Simulator& simulator, const LinearRates& rates,
                                                       const std::vector<std::size_t>& candidates) {
  std::map<std::size_t, std::size_t> positions;  // in `rates`, by species
  std::vector<std::size_t> background;
  for (std::size_t species = 0; species < simulator.web.species.size(); ++species) {
    if (simulator.removed.contains(species)) continue;
    if (std::ranges::count(candidates, species) == 0) background.push_back(positions.size());
    positions.emplace(species, positions.size());
  }
  std::vector<FoundCommunity> communities;
  for (std::uint32_t members = 0; members < 1U << candidates.size(); ++members) {
    std::vector<std::size_t> present;
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      if (has(members, k)) present.push_back(positions.at(candidates[k]));
    }
    const auto [abundances, is_ambiguous] = equilibrium(rates, present, background);
    if (is_ambiguous || (!abundances && members == 0)) {
      throw Error("the species that --among leaves out have no single equilibrium. Add those that compete to --among.");
    }
    if (!abundances) continue;
    FoundCommunity& community = communities.emplace_back(FoundCommunity{members});
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      Estimate exact;
      exact.add(has(members, k) ? 0 : rate_at(rates, positions.at(candidates[k]), *abundances), missing);
      community.rates.push_back(exact.verdict(exact_resolution));
    }
  }
  return communities;
}

std::vector<FoundCommunity> simulated_communities(const Simulator& simulator,
                                                  const std::vector<std::size_t>& candidates, Workshop& workshop,
                                                  MessageLog& log) {
  return CommunitySimulation(simulator, candidates, workshop, log).run();
}

}  // namespace foodweb
