#include "framework/studies/tally.hpp"

#include <algorithm>

#include "framework/experiments/run.hpp"
#include "framework/host/scheme_call.hpp"

namespace foodweb {

void PointResult::append(PointResult other) {
  std::ranges::move(other.rows, std::back_inserter(rows));
  std::ranges::move(other.verdicts, std::back_inserter(verdicts));
  std::ranges::stable_sort(rows, {}, &Row::replicate);
  has_failure |= other.has_failure;
  is_settled &= other.is_settled;
  if (other.trend != 0) trend = other.trend;
}

void Tally::add(const TaskResult& task_result, std::size_t lane, std::int64_t replicate) {
  const bool failed = !task_result.failures.at(lane).empty();
  has_failure_ |= failed;
  log.add_notices(task_result, LaneSet().set(lane));
  if (!failed && !task_result.evidence.empty()) {
    evidence.add(task_result.evidence.at(lane), task_result.evidence_names);
    invader_ = task_result.evidence_invader;
  }
  for (std::size_t k = 0; k < task_result.terms.size(); ++k) {
    const TaskResult::Term& term = task_result.terms[k];
    const auto matches = [&](const Entry& entry) { return entry.term == term.name && entry.species == term.species; };
    auto entry = k < entries_.size() && matches(entries_[k]) ? entries_.begin() + static_cast<std::ptrdiff_t>(k)
                                                             : std::ranges::find_if(entries_, matches);
    if (entry == entries_.end()) entry = entries_.insert(entry, {term.species, term.name});
    const double value = failed ? missing : term.values[lane];
    const double error = failed || term.errors.empty() ? missing : term.errors[lane];
    if (!std::isnan(value)) entry->estimate.add(value, error);
    if (keeps_each_)
      entry->each.push_back(
          {{}, term.species, term.name, value, missing, error, std::isnan(value) ? 0 : 1, replicate + 1});
  }
}

Tally::Outcome Tally::finish(const Scheme& scheme, const std::vector<double>& point, const AssessedRun& run) const {
  Outcome outcome{{.has_failure = has_failure_}};
  PointResult& result = outcome.result;
  const double batches = run.length.is_tapered ? evidence.first.block_count
                                               : static_cast<double>(std::min(most_batch_means, run.length.measured()));
  bool is_assessed = false;
  for (const Entry& entry : entries_) {
    const bool is_empty = entry.estimate.count() == 0;
    if (is_empty && !has_failure_ && !is_always_shown(scheme, entry.term)) continue;
    if (keeps_each_) {
      result.rows.insert(result.rows.end(), entry.each.begin(), entry.each.end());
    } else {
      entry.estimate.fill(result.rows.emplace_back(Row{.species = entry.species, .term = entry.term}));
    }
    if (entry.term != "invader" || is_empty) continue;
    const bool has_evidence = entry.species == invader_;
    const Assessment assessment =
        assess(has_evidence ? evidence : PooledEvidence(), run, entry.estimate.interval(batches));
    Verdict& verdict = result.verdicts.emplace_back(assessment.verdict);
    verdict.point = point;
    verdict.species = entry.species;
    if (!has_evidence) continue;
    outcome.assessment = assessment;
    is_assessed = true;
  }
  if (!is_assessed) outcome.assessment = assess(evidence, run, std::nullopt);
  result.is_settled = !outcome.assessment.obstacle;
  if (!result.is_settled) result.trend = outcome.assessment.obstacle->trend;
  for (Row& row : result.rows) row.point = point;
  return outcome;
}

AssessedRun assessed_run(const CompiledWeb& compiled, const RunLength& length) {
  return {length, compiled.web.step, compiled.settings.numerics.tolerance, compiled.rate_resolution()};
}

}  // namespace foodweb
