#include "framework/output/rows.hpp"

#include <cmath>
#include <numeric>
#include <set>
#include <tuple>

#include "framework/output/text/strings.hpp"

namespace foodweb::output {
namespace {

std::vector<std::string> distinct(const std::vector<Row>& rows, std::string Row::* field) {
  std::vector<std::string> names;
  std::set<std::string_view> seen;
  for (const Row& row : rows) {
    if (seen.insert(row.*field).second) names.push_back(row.*field);
  }
  return names;
}

}  // namespace

std::vector<std::string> own_headers(const Result& result) {
  std::set<std::string> taken = {"replicate", "t"};
  if (!result.series) taken = {"replicate", "species", "term", "mean", "sd", "se", "replicates", "verdict", "rate"};
  std::vector<std::string> headers;
  for (const std::string& name : result.series ? result.series->columns : result.varied) {
    std::string header = name;
    for (int copy = 1; !taken.insert(header).second; ++copy) header = name + "." + std::to_string(copy);
    headers.push_back(header);
  }
  return headers;
}

std::vector<std::string> species_in(const std::vector<Row>& rows) { return distinct(rows, &Row::species); }
std::vector<std::string> terms_in(const std::vector<Row>& rows) { return distinct(rows, &Row::term); }

TermInfo term_info(const Result& result, const std::string& term) {
  const auto found = std::ranges::find(result.terms, term, &TermInfo::name);
  return found == result.terms.end() ? TermInfo{term} : *found;
}

bool is_rate(const Result& result, const std::string& term) {
  return term == "invader" || term == "total" || term_info(result, term).is_part;
}

std::string label_of(const Result& result, const std::string& name) {
  const auto member = std::ranges::find(result.web.species, name, &WebOutline::Member::name);
  if (member != result.web.species.end()) return member->label.empty() ? name : member->label;
  if (const auto colon = name.find(':'); colon != std::string::npos) {
    return label_of(result, name.substr(0, colon)) + " : " + label_of(result, name.substr(colon + 1));
  }
  if (const auto dot = name.find('.'); dot != std::string::npos) {
    const auto owner = std::ranges::find(result.web.species, name.substr(0, dot), &WebOutline::Member::name);
    if (owner == result.web.species.end()) return name;
    const std::size_t stage = position_of(owner->stages, name.substr(dot + 1));
    if (stage < owner->stage_labels.size() && !owner->stage_labels[stage].empty()) return owner->stage_labels[stage];
  }
  return name;
}

std::vector<Row> pooled_rows(const Result& result) {
  if (!result.each) return result.rows;
  std::vector<Row> pooled;
  std::vector<std::vector<double>> samples;
  std::map<std::tuple<std::vector<double>, std::string, std::string>, std::size_t> positions;
  for (const Row& row : result.rows) {
    const auto [entry, fresh] = positions.try_emplace({row.point, row.species, row.term}, pooled.size());
    if (fresh) {
      pooled.push_back({row.point, row.species, row.term, missing, missing, missing});
      samples.emplace_back();
    }
    if (!std::isnan(row.mean)) samples[entry->second].push_back(row.mean);
  }
  for (std::size_t i = 0; i < pooled.size(); ++i) {
    Row& row = pooled[i];
    const auto count = static_cast<double>(samples[i].size());
    row.replicates = std::ssize(samples[i]);
    if (count > 0) row.mean = std::accumulate(samples[i].begin(), samples[i].end(), 0.0) / count;
    if (count < 2) continue;
    double squares = 0;
    for (const double value : samples[i]) squares += (value - row.mean) * (value - row.mean);
    row.sd = std::sqrt(squares / (count - 1));
    row.se = row.sd / std::sqrt(count);
  }
  return pooled;
}

std::string name_and_label(const Result& result, const std::string& name) {
  const std::string label = label_of(result, name);
  return label == name ? name : name + " (" + label + ")";
}

std::string community_name(const InvasionGraph::Community& community) {
  return "{" + join(community.members, ", ") + "}";
}

std::map<std::vector<double>, Outcome> outcomes(const std::vector<Verdict>& verdicts) {
  std::map<std::vector<double>, Outcome> found;
  for (const Verdict& verdict : verdicts) {
    Outcome& outcome = found[verdict.point];
    ++outcome.judged;
    if (verdict.kind == Verdict::Kind::can_invade) outcome.invaders.push_back(verdict.species);
    if (verdict.kind == Verdict::Kind::too_close) ++outcome.too_close;
    if (verdict.withheld) ++outcome.withheld;
  }
  return found;
}

}  // namespace foodweb::output
