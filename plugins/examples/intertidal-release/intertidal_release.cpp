// A study's own protocol as a plugin: the measure behind Figure 4 of Shoemaker et al. (2020). It releases one invader
// into an established shore and averages N'/N, where the standard schemes average the log of a rare invader's growth.
#include <algorithm>
#include <cmath>
#include <foodweb/plugin.hpp>

using namespace foodweb;

namespace {

constexpr std::int64_t states_averaged = 6;

struct Protocol {
  Batch& batch;
  Names species = batch.species();
  std::string invader = batch.invader();
  std::int64_t half = std::max(batch.steps() / 2 - 1, states_averaged);

  /// The means over a whole run of the whole community.
  [[nodiscard]] NamedValues means(const Names& quantities) const {
    const auto outcome = batch.run({.name = "the run of the whole community",
                                    .steps = batch.steps() - 1,
                                    .burn_in = 0,
                                    .averaged = quantities,
                                    .report_losses = false});
    NamedValues values;
    for (const std::string& name : quantities) values[name] = outcome->mean(name);
    return values;
  }

  /// The mean of the last states without the invader.
  [[nodiscard]] NamedValues established(const NamedValues& held) const {
    NamedValues state;
    for (const std::string& name : species) state[name] = Values(batch.size(), 0);
    const auto add = [&](std::int64_t, const std::vector<Values>& abundances) {
      for (std::size_t k = 0; k < species.size(); ++k) state[species[k]] += abundances[k] / states_averaged;
    };
    batch.run({.name = "the run without " + invader,
               .absent = {invader},
               .steps = half,
               .burn_in = half + 1 - states_averaged,
               .held = held,
               .noise_stream = 1,
               .watched = species,
               .visit = add,
               .report_losses = false});
    return state;
  }

  [[nodiscard]] Values free_space(const NamedValues& state) const {
    Values space;
    batch.run({.steps = 0,
               .burn_in = 0,
               .initial = state,
               .watched = {batch.option("free")},
               .visit = [&](std::int64_t, const std::vector<Values>& values) { space = values[0]; },
               .report_losses = false});
    return space.size() == 0 ? Values(batch.size(), 0) : space;
  }

  /// Each guild member's arithmetic mean of N'/N after the release, with x/0 as 0 and 0/0 left out.
  [[nodiscard]] NamedValues release(const NamedValues& held) const {
    NamedValues state = established(held);
    const Values space = free_space(state);
    state[invader] = Values(batch.size(), 1);

    Names members = batch.guild();
    if (std::ranges::count(members, invader) == 0) members.push_back(invader);
    std::vector<Values> previous;
    std::vector<Values> sums(members.size(), Values(batch.size(), 0));
    std::vector<Values> counts = sums;
    const auto add = [&](std::int64_t, const std::vector<Values>& now) {
      for (std::size_t k = 0; k < previous.size(); ++k) {
        for (std::size_t r = 0; r < batch.size(); ++r) {
          if (previous[k][r] > 0) sums[k][r] += now[k][r] / previous[k][r];
          if (previous[k][r] > 0 || now[k][r] > 0) ++counts[k][r];
        }
      }
      previous = now;
    };
    batch.run({.name = "the release of " + invader,
               .steps = half,
               .burn_in = 0,
               .held = held,
               .initial = state,
               .parameters = {{batch.option("area"), space}},
               .noise_stream = 2,
               .watched = members,
               .visit = add,
               .report_losses = false});
    NamedValues rates;
    for (std::size_t k = 0; k < members.size(); ++k) rates[members[k]] = sums[k] / counts[k];
    return rates;
  }

  [[nodiscard]] Values comparison(const NamedValues& held) const {
    const NamedValues rates = release(held);
    Values result = rates.at(invader);
    for (const auto& [name, rate] : rates) {
      if (name != invader) result -= rate / static_cast<double>(rates.size() - 1);
    }
    return result;
  }
};

void run(Batch& batch) {
  const Protocol protocol{batch};
  const NamedValues supplies = protocol.means(batch.channel("environment"));
  const NamedValues predators = protocol.means(batch.channel("predation"));
  NamedValues both = supplies;
  both.insert(predators.begin(), predators.end());

  const Values total = protocol.comparison({});
  const Values neither = protocol.comparison(both);
  const Values environment = protocol.comparison(predators);
  const Values predation = protocol.comparison(supplies);
  batch.report(protocol.invader, "total", total);
  batch.report(protocol.invader, "delta_0", neither);
  batch.report(protocol.invader, "delta_E", environment);
  batch.report(protocol.invader, "delta_P", predation);
  batch.report(protocol.invader, "delta_EP", total - neither - environment - predation);
}

}  // namespace

FOODWEB_PLUGIN(registry) {
  registry.schemes.push_back(
      {.name = "intertidal-release",
       .help = "the published intertidal measure: the arithmetic mean of N'/N after one invader is released",
       .citation = "Shoemaker, L. G., Barner, A. K., Bittleston, L. S. & Teufel, A. I. (2020). Ecology Letters 23, "
                   "939-950, Figure 4.",
       .options = {{"area", "area", "the parameter that is set to the free space at the release"},
                   {"free", "free", "the quantity that is the free space"}},
       .terms = {{"delta_0", "with nothing fluctuating", true},
                 {"delta_E", "with only the supply fluctuating (not net of delta_0)", true},
                 {"delta_P", "with only the predators fluctuating (not net of delta_0)", true},
                 {"delta_EP", "total minus the other three", true}},
       .run = run});
}
