#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/topological_sort.hpp>

#include "framework/commands/registry.hpp"
#include "framework/linear/linear_rates.hpp"
#include "framework/names/names.hpp"
#include "framework/output/text/strings.hpp"
#include "framework/studies/communities.hpp"

namespace foodweb {
namespace {

/// The candidates that are no members, by what their invasion does.
struct Outsiders {
  std::uint32_t all = 0;
  std::uint32_t grow = 0;
  std::uint32_t decline = 0;
};

Outsiders outsiders_of(const FoundCommunity& community) {
  Outsiders outsiders;
  for (std::size_t k = 0; k < community.rates.size(); ++k) {
    const std::uint32_t bit = (1U << k) & ~community.members;
    outsiders.all |= bit;
    if (community.rates[k].kind == Verdict::Kind::can_invade) outsiders.grow |= bit;
    if (community.rates[k].kind == Verdict::Kind::cannot_invade) outsiders.decline |= bit;
  }
  return outsiders;
}

bool is_acyclic(std::size_t nodes, const std::vector<std::pair<std::size_t, std::size_t>>& edges) try {
  std::vector<std::size_t> order;
  const boost::adjacency_list<> graph(edges.begin(), edges.end(), nodes);
  boost::topological_sort(graph, std::back_inserter(order));
  return true;
} catch (const boost::not_a_dag&) {
  return false;
}

/// Bounded dynamics give every set of species a community within it that none of the set can invade.
/// This is the smallest set that has none.
std::optional<std::uint32_t> set_without_end(const std::vector<FoundCommunity>& communities,
                                             const std::vector<Outsiders>& outsiders, std::size_t candidates) {
  std::optional<std::uint32_t> smallest;
  for (std::uint32_t set = 0; set < 1U << candidates; ++set) {
    bool has_end = false;
    for (std::size_t k = 0; k < communities.size() && !has_end; ++k)
      has_end = (communities[k].members & ~set) == 0 && (outsiders[k].grow & set) == 0;
    if (!has_end && (!smallest || std::popcount(set) < std::popcount(*smallest))) smallest = set;
  }
  return smallest;
}

void warn_of_missing_end(Result& result, std::uint32_t set, bool is_linear) {
  Names names;
  for (std::size_t k = 0; k < result.invasion_graph->species.size(); ++k) {
    if (has_member(set, k)) names.push_back(result.invasion_graph->species[k]);
  }
  const std::string gap = names.size() == 1
                              ? names[0] + " invades the empty community, but has no community of its own"
                              : fmt::format("invasions among {} lead to no community",
                                            names.empty() ? "the other species" : output::in_words(names));
  result.messages.push_back(
      {Message::Level::warning,
       fmt::format("{}. {}, so the theorem does not apply", gap,
                   is_linear ? "Abundances grow without limit there"
                             : "Either abundances grow without limit there, or the simulations missed a community")});
}

void connect(Result& result, const std::vector<FoundCommunity>& communities, bool is_linear, bool are_settled) {
  InvasionGraph& graph = *result.invasion_graph;
  std::vector<Outsiders> outsiders(communities.size());
  std::ranges::transform(communities, outsiders.begin(), outsiders_of);
  bool has_dead_end = false;
  std::size_t undecided = 0;
  for (const std::string& species : graph.species) graph.must_invade[species];
  for (std::size_t from = 0; from < communities.size(); ++from) {
    const Outsiders& of = outsiders[from];
    has_dead_end |= of.all != 0 && of.decline == of.all;
    undecided += static_cast<std::size_t>(std::popcount(of.all & ~of.grow & ~of.decline));
    for (std::size_t k = 0; k < graph.species.size(); ++k) {
      const std::uint32_t bit = 1U << k;
      if ((of.all & bit) != 0 && (of.all & ~of.decline & ~bit) == 0)
        graph.must_invade[graph.species[k]].push_back(from);
    }
    for (std::size_t to = 0; to < communities.size(); ++to) {
      const std::uint32_t gained = communities[to].members & ~communities[from].members;
      const std::uint32_t lost = communities[from].members & ~communities[to].members;
      if (to != from && (gained & ~of.grow) == 0 && (lost & ~outsiders[to].decline) == 0)
        graph.edges.emplace_back(from, to);
    }
  }
  graph.acyclic = is_acyclic(communities.size(), graph.edges);
  const std::optional<std::uint32_t> endless = set_without_end(communities, outsiders, graph.species.size());
  const bool is_complete = undecided == 0 && are_settled && !endless;
  graph.verdict = has_dead_end ? "not permanent" : graph.acyclic && is_complete ? "permanent" : "undetermined";
  // A cycle of invasions has an unstable community inside it, which no simulation finds.
  if (endless && (is_linear || graph.acyclic)) warn_of_missing_end(result, *endless, is_linear);
  if (undecided > 0) {
    result.messages.push_back(
        {Message::Level::warning,
         fmt::format("{} of the invasion rates are too close to zero to call, so the graph may lack edges",
                     undecided)});
  }
}

void list_communities(Result& result, const std::vector<FoundCommunity>& communities, std::int64_t replicates) {
  InvasionGraph& graph = *result.invasion_graph;
  for (const FoundCommunity& found : communities) {
    InvasionGraph::Community& community = graph.communities.emplace_back();
    for (std::size_t k = 0; k < graph.species.size(); ++k) {
      if ((found.members >> k & 1U) != 0) community.members.push_back(graph.species[k]);
      community.rates[graph.species[k]] = found.rates[k].rate;
    }
    const std::string term =
        community.members.empty() ? "into_none" : fmt::format("into_{}", fmt::join(community.members, ":"));
    result.terms.push_back({term, "the invasion rate into that community"});
    for (std::size_t k = 0; k < graph.species.size(); ++k) {
      if ((found.members >> k & 1U) != 0) continue;
      const Verdict& rate = found.rates[k];
      result.rows.push_back({{}, graph.species[k], term, rate.rate, missing, rate.se, replicates});
    }
  }
}

Result assemble(Job& job) {
  const Names among = job.arguments.list("among");
  const auto compiled = compile_web(job.request, job.catalog);
  const Web& web = compiled->web;
  std::vector<std::size_t> candidates = find_species(web, among);
  for (std::size_t species = 0; species < web.species.size() && among.empty(); ++species) candidates.push_back(species);
  std::erase_if(candidates, [&](std::size_t species) { return compiled->removed.contains(species); });
  if (candidates.empty()) throw Error("--without leaves no species to assemble");

  const auto rates = linear_rates(*compiled, resolve_constants(web));
  const LinearRates* linear = std::get_if<LinearRates>(&rates);
  const std::size_t most = most_assembled(*compiled);
  if (candidates.size() > most) {
    throw Error(fmt::format(
        "assemble takes at most {} species in a web whose rates are {}linear, not {}. Choose them with --among.", most,
        linear != nullptr ? "" : "not ", candidates.size()));
  }

  Result result = start_result(job.request, *compiled);
  result.citation =
      "Hofbauer, J. & Schreiber, S. J. (2022). Permanence via invasion graphs: incorporating community assembly "
      "into modern coexistence theory. Journal of Mathematical Biology 85, 54.";
  auto [communities, are_settled] =
      linear != nullptr ? SimulatedCommunities{communities_at_equilibrium(*compiled, *linear, candidates)}
                        : simulated_communities(*compiled, candidates, job.runner, result);
  std::ranges::stable_sort(communities, {}, [](const FoundCommunity& one) { return std::popcount(one.members); });
  if (linear != nullptr) {
    result.provenance.replicates = 1;
  } else {
    result.messages.push_back(
        {Message::Level::note,
         fmt::format("the communities were found by simulation, so unstable ones may be missing ({})",
                     std::get<NotLinear>(rates).reason)});
  }
  result.invasion_graph = InvasionGraph{.species = species_names(web, candidates)};
  list_communities(result, communities, result.provenance.replicates);
  connect(result, communities, linear != nullptr, are_settled);
  return result;
}

}  // namespace

Command assemble_command() {
  return {.name = "assemble",
          .summary =
              "build the invasion graph, and tell whether the community is permanent (at most 12 species, or 8 if the "
              "rates are not linear)",
          .example = "foodweb assemble three-levels.fw --among N",
          .options = {{"among", "A,B", "the species to assemble (default: all); the rest are always there",
                       options::repeatable},
                      options::density},
          .work = Command::Work::local_runs,
          .kind = Result::Kind::invasion_graph,
          .formats = {"table", "csv", "json", "dot"},
          .run = assemble};
}

}  // namespace foodweb
