#include "framework/studies/point_tally.hpp"

#include <algorithm>
#include <cmath>

#include "framework/algebra/numbers.hpp"
#include "framework/host/scheme_call.hpp"

namespace foodweb {

void PointTally::add(std::size_t subject, const Findings& findings, std::size_t lane, std::int64_t replicate) {
  if (subjects_.size() <= subject) subjects_.resize(subject + 1);
  std::vector<Entry>& entries = subjects_[subject];
  const bool failed = !findings.failures[lane].empty();
  has_failure_ |= failed;
  for (std::size_t k = 0; k < findings.terms.size(); ++k) {
    const Findings::Term& term = findings.terms[k];
    const auto matches = [&](const Entry& entry) { return entry.term == term.name && entry.species == term.species; };
    auto entry = k < entries.size() && matches(entries[k]) ? entries.begin() + static_cast<std::ptrdiff_t>(k)
                                                           : std::ranges::find_if(entries, matches);
    if (entry == entries.end()) entry = entries.insert(entry, {term.species, term.name});
    const double value = failed ? missing : term.values[lane];
    const double error = failed || term.errors.empty() ? missing : term.errors[lane];
    if (!std::isnan(value)) entry->estimate.add(value, error);
    if (keeps_each_)
      entry->each.push_back(
          {{}, term.species, term.name, value, missing, error, std::isnan(value) ? 0 : 1, replicate + 1});
  }
}

PointResult PointTally::finish(const Scheme& scheme, const std::vector<double>& point, double resolution) const {
  PointResult result{.has_failure = has_failure_};
  for (const std::vector<Entry>& entries : subjects_) {
    for (const Entry& entry : entries) {
      const bool is_empty = entry.estimate.count() == 0;
      if (is_empty && !has_failure_ && entry.term != "total" && !describe_term(scheme, entry.term)->is_part) continue;
      if (keeps_each_) {
        result.rows.insert(result.rows.end(), entry.each.begin(), entry.each.end());
      } else {
        entry.estimate.fill(result.rows.emplace_back(Row{.species = entry.species, .term = entry.term}));
      }
      if (entry.term != "invader" || is_empty) continue;
      Verdict& verdict = result.verdicts.emplace_back(entry.estimate.verdict(resolution));
      verdict.point = point;
      verdict.species = entry.species;
    }
  }
  for (Row& row : result.rows) row.point = point;
  std::ranges::stable_sort(result.rows, {}, &Row::replicate);
  return result;
}

}  // namespace foodweb
