#include <fmt/format.h>

#include <cmath>
#include <set>

#include "framework/output/figures/figure.hpp"
#include "framework/output/text/strings.hpp"

namespace foodweb::output {
namespace {

bool belongs(const std::string& name, const std::string& wanted) {
  return name == wanted ||
         (name.find(':') == std::string::npos && (name.starts_with(wanted + "[") || name.starts_with(wanted + ".")));
}

double Row::* spread_of(PlotOptions::Bars bars) { return bars == PlotOptions::Bars::sd ? &Row::sd : &Row::se; }

}  // namespace

std::vector<std::string> pick(const std::vector<std::string>& names, const std::vector<std::string>& wanted,
                              const std::string& kind) {
  if (wanted.empty()) return names;
  std::vector<std::string> picked;
  for (const std::string& word : wanted) {
    bool found = false;
    for (const std::string& name : names) {
      if (!belongs(name, word)) continue;
      found = true;
      if (!contains(picked, name)) picked.push_back(name);
    }
    if (found) continue;
    std::vector<std::string> shown(names.begin(), names.begin() + std::min<std::ptrdiff_t>(std::ssize(names), 12));
    if (shown.size() < names.size()) shown.push_back(fmt::format("{} more", names.size() - shown.size()));
    const std::string hint = did_you_mean(word, names);
    throw InputError(printable(fmt::format("error: the result has no {} '{}' to draw. It has {}.{}{}", kind, word,
                                           shown.empty() ? "none" : in_words(shown), hint.empty() ? "" : " ", hint)));
  }
  for (const std::string& name : names) {
    const auto colon = name.find(':');
    const bool pair_of_picked = colon != std::string::npos && contains(picked, name.substr(0, colon)) &&
                                contains(picked, name.substr(colon + 1));
    if (pair_of_picked && !contains(picked, name)) picked.push_back(name);
  }
  return picked;
}

Selection select_rows(const Result& result, const PlotOptions& options) {
  Selection selection{result, options, pooled_rows(result)};
  std::vector<std::string> terms = terms_in(selection.rows);
  if (result.varied.size() > 1 && !result.verdicts.empty() && !contains(terms, verdict_term)) {
    terms.emplace_back(verdict_term);
  }
  selection.terms = pick(terms, options.terms, "term");
  selection.species = pick(species_in(selection.rows), options.species, "species");

  const std::set wanted_terms(selection.terms.begin(), selection.terms.end());
  const std::set wanted_species(selection.species.begin(), selection.species.end());
  std::erase_if(selection.rows, [&](const Row& row) {
    return !wanted_terms.contains(row.term) || !wanted_species.contains(row.species);
  });
  const auto terms_left = terms_in(selection.rows);
  const auto species_left = species_in(selection.rows);
  if (terms_left.empty() && !options.terms.empty() && !wanted_terms.contains(verdict_term)) {
    throw InputError(printable(
        fmt::format("error: the result has no {} for {}", in_words(options.terms), in_words(options.species))));
  }
  std::erase_if(selection.terms, [&](const std::string& term) { return !contains(terms_left, term); });
  std::erase_if(selection.species, [&](const std::string& name) { return !contains(species_left, name); });

  using Bars = PlotOptions::Bars;
  const auto exists = [&](Bars bars) {
    return std::ranges::any_of(selection.rows, [&](const Row& row) { return row.*spread_of(bars) > 0; });
  };
  const Bars asked = result.kind == Result::Kind::crossings ? Bars::se : options.error_bars;
  selection.bars = exists(asked) ? asked : asked == Bars::sd ? Bars::se : Bars::sd;
  return selection;
}

double Selection::spread(const Row& row) const {
  const double value = row.*spread_of(bars);
  return std::isfinite(value) && value > 0 ? value : 0;
}

Range Selection::reach(const Row& row) const {
  Range range;
  range.add(row.mean - spread(row));
  range.add(row.mean + spread(row));
  return range;
}

void Selection::explain_spread(Figure& figure, const std::string& marks) const {
  if (std::ranges::none_of(rows, [&](const Row& row) { return spread(row) > 0; })) return;
  figure.notes.emplace_back(marks + (bars == PlotOptions::Bars::sd ? ": ± 1 standard deviation across replicates."
                                                                   : ": ± 1 standard error."));
}

void Selection::explain_terms(Figure& figure, const std::vector<std::string>& drawn) const {
  if (drawn.size() > 14) {
    if (std::ranges::any_of(drawn, [](const std::string& term) { return term.ends_with("_covariance"); })) {
      figure.notes.emplace_back("indep. and cov.: the independent and covariance parts of an interaction.");
    }
    return;
  }
  Label key;
  for (const std::string& term : drawn) {
    const std::string meaning = term_info(result, term).meaning;
    if (!meaning.empty()) key = key + (key.empty() ? "" : "; ") + term_symbol(term) + (": " + meaning);
  }
  if (!key.empty()) figure.notes.push_back(key + ".");
}

std::vector<Row> Selection::rows_of(const std::string& term) const {
  std::vector<Row> found;
  std::ranges::copy_if(rows, std::back_inserter(found), [&](const Row& row) { return row.term == term; });
  return found;
}

std::vector<std::string> Selection::decomposition() const {
  std::vector<std::string> rates;
  std::ranges::copy_if(terms, std::back_inserter(rates),
                       [&](const std::string& term) { return is_rate(result, term); });
  const bool has_part = std::ranges::any_of(rates, [&](const auto& term) { return term_info(result, term).is_part; });
  return has_part && rates.size() > 1 ? rates : std::vector<std::string>();
}

}  // namespace foodweb::output
