// Food webs of any size from the niche model (Williams & Martinez 2000), with allometric rates (Yodzis & Innes 1992).
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace foodweb::testing {

class NicheWeb {
 public:
  /// Masses span `decades` powers of ten along the niche axis. The links come within a few percent of their number.
  NicheWeb(std::size_t species, std::size_t links, double decades, unsigned seed) : masses_(species), prey_(species) {
    std::mt19937 random(seed);
    const auto uniform = [&] { return (static_cast<double>(random()) + 0.5) / 0x1p32; };
    const auto size = static_cast<double>(species);
    const double shape = size * size / (2 * static_cast<double>(links)) - 1;
    while (std::abs(static_cast<double>(link_count()) / static_cast<double>(links) - 1) > 0.03) {
      std::vector<double> niches(species);
      std::ranges::generate(niches, uniform);
      std::ranges::sort(niches);
      for (std::size_t i = 0; i < species; ++i) {
        masses_[i] = std::pow(10, decades * (niches[i] - niches[0]));
        const double range = niches[i] * (1 - std::pow(uniform(), 1 / shape));
        const double centre = range / 2 + uniform() * (niches[i] - range / 2);
        prey_[i].clear();
        // The lowest eighth are producers.
        for (std::size_t j = 0; j < species && i > species / 8; ++j) {
          if (std::abs(niches[j] - centre) < range / 2) prey_[i].push_back(j + 1);
        }
      }
    }
  }

  [[nodiscard]] std::size_t link_count() const {
    std::size_t count = 0;
    for (const auto& diet : prey_) count += diet.size();
    return count;
  }

  [[nodiscard]] std::vector<std::string> consumers() const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < prey_.size(); ++i) {
      if (!prey_[i].empty()) names.push_back(fmt::format("B[{}]", i + 1));
    }
    return names;
  }

  /// The bioenergetic model of tests/benchmark/web_yardstick.cpp, with its parameters `sd` and `unit`.
  [[nodiscard]] std::string model() const {
    std::vector<double> efficiencies;
    for (const auto& diet : prey_) efficiencies.push_back(diet.empty() ? 0.45 : 0.85);
    std::string text =
        fmt::format("param sd = 0\nparam unit = 1\nparam M = [{}]\nparam e = [{}]\nparam pace = (M / unit)^-0.25\n",
                    fmt::join(masses_, ", "), fmt::join(efficiencies, ", "));
    for (std::size_t i = 1; i <= prey_.size(); ++i) {
      if (prey_[i - 1].empty()) {
        text += fmt::format("species B[{0}] {{ initial = 0.5; growth = pace[{0}] * (1 - B[{0}]) }}\n", i);
        continue;
      }
      text += fmt::format(
          "noise z[{0}] ~ normal(0, sd)\nspecies B[{0}] {{ initial = 0.5; mortality = 0.314 * pace[{0}] * exp(z[{0}]) "
          "}}\n"
          "B[{0}] eats B[[{1}]] : holling3(rate = 0.314 * pace[{0}] * 8 / e[[{1}]], half = 0.5, preference = 1 / {2}, "
          "efficiency = e[[{1}]])\n",
          i, fmt::join(prey_[i - 1], ", "), prey_[i - 1].size());
    }
    return text + fmt::format("guild {}\n", fmt::join(consumers(), ", "));
  }

  [[nodiscard]] std::string nodes_table() const {
    std::string text = "node,M\n";
    for (std::size_t i = 0; i < masses_.size(); ++i) text += fmt::format("B[{}],{}\n", i + 1, masses_[i]);
    return text;
  }

  [[nodiscard]] std::string links_table() const {
    std::string text = "resource,consumer\n";
    for (std::size_t i = 0; i < prey_.size(); ++i) {
      for (const std::size_t prey : prey_[i]) text += fmt::format("B[{}],B[{}]\n", prey, i + 1);
    }
    return text;
  }

 private:
  std::vector<double> masses_;
  std::vector<std::vector<std::size_t>> prey_;  // numbered from 1
};

}  // namespace foodweb::testing
