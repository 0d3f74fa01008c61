#include "framework/studies/shown_web.hpp"

#include <utility>

#include "framework/algebra/rewrite.hpp"
#include "framework/names/names.hpp"

namespace foodweb {

Web as_shown(Web web, const std::set<std::size_t>& removed) {
  if (removed.empty()) return web;
  const auto is_gone = [&](std::size_t state) { return removed.contains(web.states[state].species); };
  const auto is_zero = [&](QuantityId id) {
    const Quantity& quantity = web.quantities[id];
    if (quantity.kind == Quantity::Kind::total) return removed.contains(quantity.index);
    return (quantity.kind == Quantity::Kind::state || quantity.kind == Quantity::Kind::next) && is_gone(quantity.index);
  };
  // Other threads may be reading the web's own graph, so the changed expressions go into a new one.
  const std::shared_ptr<Graph> original = std::exchange(web.graph, std::make_shared<Graph>());
  Graph& graph = *web.graph;
  Fold<Expr> copy =
      substitution(graph, [&](QuantityId id) { return is_zero(id) ? graph.constant(0) : graph.symbol(id); });
  for (Quantity& quantity : web.quantities) {
    if (!quantity.definition.empty()) quantity.definition = copy(quantity.definition);
  }
  for (std::size_t state = 0; state < web.states.size(); ++state) {
    for (Expr* part : {&web.states[state].initial, &web.states[state].change})
      *part = is_gone(state) ? graph.constant(0) : copy(*part);
  }
  for (Pulse& pulse : web.pulses) {
    std::erase_if(pulse.assignments, [&](const Pulse::Assignment& assignment) { return is_gone(assignment.state); });
    for (Pulse::Assignment& assignment : pulse.assignments) assignment.value = copy(assignment.value);
  }
  std::erase_if(web.pulses, [](const Pulse& pulse) { return pulse.assignments.empty(); });
  for (Noise& noise : web.noises) {
    for (Expr& argument : noise.arguments) argument = copy(argument);
    noise.autocorrelation = copy(noise.autocorrelation);
  }
  for (NoiseGroup& group : web.noise_groups) {
    for (Expr& correlation : group.correlations) correlation = copy(correlation);
  }
  web.requirements.clear();
  web.origins.clear();
  std::erase_if(web.links, [&](const Link& link) { return is_gone(link.prey) || is_gone(link.consumer); });
  std::erase_if(web.guild, [&](std::size_t species) { return removed.contains(species); });
  for (Channel& channel : web.channels) std::erase_if(channel.quantities, is_zero);
  return web;
}

Result describe_web(const Request& request, const Catalog& catalog,
                    const std::function<std::string(const Web&)>& write) {
  const auto compiled = compile_web(request, catalog);
  const Web& web = compiled->web;
  Result result = start_result(request, *compiled);
  for (const SchemeDefaults& block : web.schemes) {
    if (const OfferedScheme* scheme = catalog.find_scheme(block.name)) {
      resolve_options(request, web, *scheme);
      continue;
    }
    const std::string message =
        with_choices("no loaded plugin has the scheme '" + block.name + "'.", block.name, catalog.scheme_names());
    result.messages.push_back({Message::Level::warning, describe_at(web.source, block.span, "warning", message)});
  }
  result.text = write(as_shown(web, compiled->removed));
  return result;
}

}  // namespace foodweb
