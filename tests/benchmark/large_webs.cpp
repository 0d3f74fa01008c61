#include <cmath>
#include <functional>
#include <numbers>

#include "tests/benchmark/bench.hpp"
#include "tests/support/niche_web.hpp"

namespace foodweb::testing {
namespace {

constexpr const char* by_hand = "$BUILD/tests/benchmark/web_yardstick . ";
constexpr double usual_decades = 6;

NicheWeb write_web(const Bench& bench, std::size_t species, std::size_t links, double decades = usual_decades) {
  NicheWeb web(species, links, decades, 1);
  bench.box.write("web.fw", web.model());
  bench.box.write("nodes.csv", web.nodes_table());
  bench.box.write("trophic.links.csv", web.links_table());
  return web;
}

/// The largest of `distance(name, the yardstick's value)`, or NaN if any is.
double largest_distance(const std::string& output, const std::function<double(const std::string&, double)>& distance) {
  const Table theirs("name,value\n" + output);
  double largest = theirs.rows.empty() ? std::nan("") : 0;
  for (const auto& row : theirs.rows) {
    const double one = distance(row.at(0), std::stod(row.at(1)));
    if (std::isnan(one) || one > largest) largest = one;
  }
  return largest;
}

void time_invasions_with_noise(Bench& bench, std::size_t species, std::size_t links) {
  std::vector<std::string> invaders = write_web(bench, species, links).consumers();
  invaders.resize(10);
  const int times = species > 200 ? 1 : 3;
  const Cost theirs = bench.measure(by_hand + std::string("lanes invaders=10 replicates=16 sd=0.3 unit=1"), times);
  const Cost ours = bench.measure(
      fmt::format(
          "foodweb invade web.fw --set sd=0.3 --invader '{}' --replicates 16 --steps 1000 --threads 1 --format csv",
          fmt::join(invaders, ",")),
      times);
  Bench::show(fmt::format("{} species, {} links, ten invaders with noise, s", species, links), ours.seconds);
  bench.at_most("  times the yardstick", ours.seconds / theirs.seconds, 1.2);
  const Table rates(ours.output);
  // The two have other noise.
  bench.at_most("  largest difference in a rate, in standard errors",
                largest_distance(theirs.output,
                                 [&](const std::string& name, double rate) {
                                   return std::abs(rates.value(name, "invader") - rate) /
                                          (std::numbers::sqrt2 * rates.value(name, "invader", "se"));
                                 }),
                4);
}

void time_every_invader(Bench& bench) {
  write_web(bench, 500, 16'000);
  const Cost theirs = bench.measure(by_hand + std::string("lanes invaders=500 unit=1"), 1);
  const Cost ours = bench.measure("foodweb invade web.fw --replicates 1 --steps 1000 --threads 1 --format csv", 1);
  Bench::show("500 species, every consumer as invader, s", ours.seconds);
  bench.at_most("  times the yardstick", ours.seconds / theirs.seconds, 1.2);
  const Table rates(ours.output);
  bench.at_most(
      "  largest difference in a rate",
      largest_distance(theirs.output, [&](const std::string& name,
                                          double rate) { return std::abs(rates.value(name, "invader") - rate); }),
      1e-5);
}

void time_first_steps(Bench& bench) {
  const auto first_step = [&](std::size_t species, std::size_t links) {
    write_web(bench, species, links);
    return bench.measure("foodweb simulate web.fw --steps 1 --threads 1");
  };
  bench.at_most("500 species, 16,000 links: to the first step, s", first_step(500, 16'000).seconds, 1.5);
  const Cost large = first_step(1000, 20'000);
  bench.at_most("1000 species, 20,000 links: to the first step, s", large.seconds, 3);
  bench.at_most("  peak MB", large.megabytes, 500);
  const Cost small = first_step(100, 2000);
  bench.at_most("  time over that for 100 species and 2000 links", large.seconds / small.seconds, 12);
  bench.at_most("  memory over the same", large.megabytes / small.megabytes, 12);
}

void time_stiff_web(Bench& bench) {
  write_web(bench, 60, 300, 12);
  const Cost theirs = bench.measure(by_hand + std::string("gmres unit=1e12"));
  const Cost ours = bench.measure("foodweb simulate web.fw --set unit=1e12 --steps 1000 --threads 1");
  Bench::show("a stiff web of 60 species: the yardstick's gmres, s", theirs.seconds);
  bench.at_most("  simulate, s", ours.seconds, 0.4 + 3 * theirs.seconds);
  // Its swings amplify every error, so the paths are compared earlier, and at a finer tolerance.
  const Table series = bench.box.table("simulate web.fw --set unit=1e12 --steps 100 --tolerance 1e-10");
  const Cost finer = bench.measure(by_hand + std::string("gmres unit=1e12 steps=100 tolerance=1e-10"), 1);
  bench.at_most(
      "  largest difference in a last biomass",
      largest_distance(finer.output, [&](const std::string& name,
                                         double biomass) { return std::abs(series.column(name).back() - biomass); }),
      1e-4);
}

void time_size_classes(Bench& bench) {
  bench.box.write("sizes.fw", R"(time discrete
    param n = 200
    param growing = [[exp(-(i - 0.9 * j - 12)^2 / 800) / 50 for j in 1..n] for i in 1..n]
    species Rival { initial = 1; recruitment = 2 * Rival / (1 + Rival + 0.5 * Tree) }
    species Tree {
      for i in 1..n {
        stage size[i] {
          initial = 1 / n
          recruitment = 0.8 * sum(growing[i] * Tree.size) + exp(-i / 10) / 10 * Tree / (1 + Tree + 0.5 * Rival)
        }
      }
    }
    guild Rival, Tree)");
  bench.at_most("200 size classes, dense: invade, s", bench.measure("foodweb invade sizes.fw --threads 1").seconds, 2);
}

}  // namespace

void time_large_webs(Bench& bench) {
  time_invasions_with_noise(bench, 30, 200);
  time_invasions_with_noise(bench, 120, 1500);
  time_invasions_with_noise(bench, 500, 16'000);
  time_first_steps(bench);
  time_stiff_web(bench);
  time_size_classes(bench);
  time_every_invader(bench);
}

}  // namespace foodweb::testing
