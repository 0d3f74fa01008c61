// Sample webs and results for the tests of output.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <random>
#include <sstream>

#include "framework/output/output.hpp"
#include "framework/output/rows.hpp"

// Made-up results of every kind, for any number of species.
namespace foodweb::samples {

inline const std::string hostile = "<b>&\"</script>\\x_%$#{~^}\x1b";

inline std::string written(void (*write)(std::ostream&, const Result&), const Result& result) {
  std::ostringstream out;
  write(out, result);
  return out.str();
}

inline std::string drawn(const Result& result, const PlotOptions& options = {},
                         decltype(write_svg)* write = write_svg) {
  std::ostringstream out;
  write(out, result, options);
  return out.str();
}

inline std::string name(int i) { return fmt::format("N[{}]", i + 1); }

/// Competitors between a resource and a predator. With more than two, some have long labels.
inline Result base(const std::string& command, int count) {
  Result result{command};
  if (command == "boundary") result.kind = Result::Kind::crossings;
  if (command == "graph") result.kind = Result::Kind::web;
  result.web = {"sample", {{"R", "Algae"}, {"P", "P", {}, false, {"predation"}}}};
  for (int i = 0; i < count; ++i) {
    const std::string label = count == 2 || i % 3 == 2 ? name(i)
                              : i % 3 == 0             ? fmt::format("Balanus glandula {}", i + 1)
                                           : fmt::format("Strongylocentrotus droebachiensis, northern form {}", i + 1);
    result.web.links.push_back({0, result.web.species.size(), "holling2"});
    result.web.links.push_back({result.web.species.size(), 1, "holling2"});
    result.web.species.push_back({name(i), label, {}, true, {"environment"}});
  }
  result.web.channels = {{"environment", {"M[1]", "M[2]"}}, {"predation", {"P"}}};
  result.web.equations = "dR/dt = R * (1 - R)\n";
  result.provenance = {"0.1.0",
                       {command, "my web.fw", "--set", "Y=[1,2]"},
                       "my web.fw",
                       "web sample\nparam σ = 0.55\n",
                       {{"σ", 0.55}, {"Y[1]", 1}},
                       {{"rain.csv:mm", {1.5, 0}}},
                       {{"hold", "reset"}},
                       5000,
                       2500,
                       500,
                       1,
                       0,
                       1e-6,
                       0,
                       "auto",
                       "rk"};
  return result;
}

/// Adds one species' rates, which add up.
inline void add_rates(Result& result, const std::vector<double>& point, int species, double rate) {
  std::vector<Row> parts;
  double rest = rate + 0.01;
  for (const TermInfo& term : result.terms) {
    if (!term.is_part) continue;
    const auto k = static_cast<double>(parts.size());
    parts.push_back({point, name(species), term.name, (0.04 + rate / 3) * std::sin(2.4 * k + species) / (1 + k / 4),
                     0.008, 0.0004, 500});
    if (parts.size() > 1) rest -= parts.back().mean;
  }
  if (!parts.empty()) parts[0].mean = rest;
  result.rows.push_back({point, name(species), "invader", rate, 0.012, 0.0005, 500});
  result.rows.push_back({point, name(species), "total", rate + 0.01, 0.012, 0.0005, 500});
  result.rows.insert(result.rows.end(), parts.begin(), parts.end());
  using Kind = Verdict::Kind;
  const Kind kind = std::abs(rate) < 0.002 ? Kind::too_close : rate > 0 ? Kind::can_invade : Kind::cannot_invade;
  result.verdicts.push_back({point, name(species), kind, rate, 0.0005});
}

inline const std::vector<TermInfo> four_parts = {{"delta_0", "nothing varies", true},
                                                 {"delta_E", "variation in the environment", true},
                                                 {"delta_P", "variation in predation", true},
                                                 {"delta_EP", "their interaction", true}};
inline const std::vector<TermInfo> five_parts = {{"delta_0", "nothing varies", true},
                                                 {"delta_E", "variation in the environment", true},
                                                 {"delta_C", "variation in competition", true},
                                                 {"delta_EC_independent", "both vary, independently", true},
                                                 {"delta_EC_covariance", "the storage effect", true}};

inline std::vector<TermInfo> factorial_parts(const std::vector<std::string>& channels) {
  std::vector<TermInfo> parts = {{"delta_0", "nothing varies", true}};
  for (unsigned set = 1; set < 1U << channels.size(); ++set) {
    std::string term;
    for (std::size_t i = 0; i < channels.size(); ++i) {
      if ((set >> i & 1U) != 0) term += (term.empty() ? "delta_" : ":") + channels[i];
    }
    if (std::popcount(set) == 2) parts.push_back({term + "_independent", "", true});
    parts.push_back({std::popcount(set) == 2 ? term + "_covariance" : term, "", true});
  }
  return parts;
}

inline Result with_terms(const std::string& command, int count, const std::vector<TermInfo>& parts) {
  Result result = base(command, count);
  result.terms = {{"invader", "growth rate when rare"}, {"total", "the invader's rate less the residents'"}};
  result.terms.insert(result.terms.end(), parts.begin(), parts.end());
  if (!parts.empty())
    std::tie(result.scheme, result.method, result.citation) = std::tuple("a-scheme", "resimulate", "A citation.");
  return result;
}

inline Result decomposition(int count, const std::vector<TermInfo>& parts = four_parts) {
  Result result = with_terms(parts.empty() ? "invade" : "decompose", count, parts);
  for (int i = 0; i < count; ++i) add_rates(result, {}, i, 0.1493 * std::cos(2 * i));
  result.messages = {{Message::Level::note, "P dies out without N[1]."},
                     {Message::Level::warning, "The resident N[1] collapses in 3 of 500 replicates.\nSee the manual."}};
  return result;
}

inline Result niche_overlap(int count) {
  Result result = base("decompose", count);
  for (int i = 0; i < count; ++i) {
    result.rows.push_back({{}, name(i), "fitness", 0.5 + 0.1 * i, missing, missing, 1});
    for (int j = i + 1; j < count; ++j) {
      const std::string pair = name(i) + ":" + name(j);
      result.rows.push_back({{}, pair, "rho", 0.55 + 0.5 * std::sin(7 * i * j + j - 1), missing, missing, 1});
      result.rows.push_back({{}, pair, "fitness_ratio", 1.25 * std::exp(std::sin(i + 3 * j - 3)), missing, missing, 1});
    }
  }
  return result;
}

inline Result stability(int count) {
  Result result = base("decompose", count);
  for (int i = 0; i <= count; ++i) {
    for (const auto& [term, size] : {std::pair("mean", 4000.0), {"sd", 900.0}, {"cv", 0.3}, {"persisted", 0.4}}) {
      result.rows.push_back(
          {{}, i < count ? name(i) : "guild", term, size * (1.5 + std::sin(i)), size / 9, size / 50, 40});
    }
  }
  result.rows.push_back({{}, "guild", "synchrony", 0.4, 0.05, 0.01, 40});
  result.rows.push_back({{}, "guild", "buffering", missing, missing, missing, 40});
  return result;
}

using Points = std::vector<std::vector<double>>;

inline Points grid(const std::vector<int>& counts) {
  Points points(1);
  for (const int count : counts) {
    Points longer;
    for (const auto& point : points) {
      for (int i = 0; i < count; ++i) longer.emplace_back(point).push_back(i / (count - 1.0));
    }
    points = longer;
  }
  return points;
}

inline Points scattered(std::size_t count, std::size_t parameters) {
  std::mt19937 random(1);
  Points points(count, std::vector<double>(parameters));
  for (auto& point : points) {
    for (double& value : point) value = static_cast<double>(random() % 100000) / 100000;
  }
  return points;
}

inline std::vector<std::string> parameters(const Points& points) {
  std::vector<std::string> names = {"omega", "σ", "attack", "Y[1]"};
  names.resize(points[0].size());
  return names;
}

/// The fourth point fails.
inline Result sweep(int count, const Points& points, const std::vector<TermInfo>& parts = {}) {
  Result result = with_terms("sweep", count, parts);
  result.varied = parameters(points);
  for (const auto& point : points) {
    const double help = point.size() > 1 ? 0.1 * point[1] * point[1] + 0.02 * point.back() - 0.02 : 0.03;
    for (int i = 0; i < count; ++i) {
      add_rates(result, point, i, help + 0.2 * std::cos(3.1 * i / (count - 1)) * (point[0] - 0.5));
      if (&point == &points[3]) result.verdicts.pop_back();
    }
  }
  for (Row& row : result.rows) {
    if (row.point == points[3]) row = {row.point, row.species, row.term, missing, missing, missing, 0};
  }
  return result;
}

/// The last species has no crossing at first, and the first has two at the end.
inline Result boundary(int count, const Points& points) {
  Result result = base("boundary", count);
  result.varied = parameters(points);
  for (const auto& point : points) {
    const double x = point.empty() ? 0.1 : point[0];
    for (int i = 0; i < count; ++i) {
      const double crossing =
          i == count - 1 && x < 0.2 ? missing : 32.4 + 4 * i + 9 * x * (point.empty() ? 0 : point.back());
      result.rows.push_back({point, name(i), "Y", crossing, missing, 0.4, 20});
      if (i == 0 && (x > 0.6 || point.empty())) result.rows.push_back({point, name(i), "Y", 20 + x, missing, 0.4, 20});
    }
  }
  return result;
}

inline Result series(int count, std::size_t steps, int replicates) {
  Result result = base("simulate", count);
  TimeSeries& series = result.series.emplace();
  for (int i = 0; i < count; ++i) series.columns.push_back(name(i));
  for (std::size_t step = 0; step < steps; ++step) series.times.push_back(static_cast<double>(step));
  for (int replicate = 0; replicate < replicates; ++replicate) {
    auto& values = series.replicates.emplace_back(TimeSeries::Replicate{replicate + 1}).values;
    for (const double time : series.times) {
      for (int i = 0; i < count; ++i)
        values.push_back((1 + i) * std::exp(0.6 * std::sin(time / (9 + i) + 0.1 * replicate + i)));
    }
  }
  return result;
}

/// Columns that are huge, tiny, zero, negative and missing.
inline Result awkward_series() {
  Result result = base("simulate", 3);
  TimeSeries& series = result.series.emplace(TimeSeries{{"R", "P", "N[1]", "N[2]", "N[3]", "z"}, {}, {{1}}});
  for (int step = 0; step <= 300; ++step) {
    series.times.push_back(step / 10.0);
    const double wave = std::sin(step / 9.0);
    for (const double value : {5e6 * (1.2 + wave), std::pow(10, -step), std::max(0.0, wave), 0.0, 0.3 + 0.1 * wave,
                               step / 20 == 5 ? missing : -wave}) {
      series.replicates[0].values.push_back(value);
    }
  }
  return result;
}

inline Result search(bool found) {
  Result result = base("search", 2);
  result.search = {"persistence",
                   found,
                   found ? 0.0 : 40.0,
                   {900, 640, 640, 210, 40, found ? 0.0 : 40.0},
                   {{"p1", 0.25}, {"p2", 0.125}},
                   found ? "scenario found {\n  p1 = 0.25\n  p2 = 0.125\n}\n" : ""};
  return result;
}

/// Every set is a community, and only the full one resists invasion.
inline Result assembly(int count) {
  Result result = base("assemble", count);
  InvasionGraph& graph = result.invasion_graph.emplace();
  graph.verdict = "permanent";
  for (int i = 0; i < count; ++i) graph.species.push_back(name(i));
  const std::size_t all = (std::size_t{1} << count) - 1;
  for (std::size_t set = 0; set <= all; ++set) {
    auto& community = graph.communities.emplace_back();
    for (int i = 0; i < count; ++i) {
      const std::size_t with = set | std::size_t{1} << i;
      community.rates[name(i)] = with == set ? 0 : 0.25;
      if (with == set) community.members.push_back(name(i));
      if (with != set && with == all) graph.must_invade[name(i)].push_back(set);
    }
    for (std::size_t other = set + 1; other <= all; ++other) {
      if ((other & set) == set) graph.edges.emplace_back(set, other);
    }
  }
  return result;
}

/// With cannibals, loops and omnivores.
inline Result tangled_web(std::size_t count, std::size_t links) {
  Result result = base("graph", 0);
  std::mt19937 random(2);
  while (result.web.species.size() < count) {
    const std::string name = fmt::format("S{}", result.web.species.size());
    result.web.species.push_back({name, name, {}, random() % 4 == 0});
  }
  result.web.species[2].stages = {"seed", "adult"};
  for (std::size_t i = 0; i < links; ++i) {
    const std::size_t consumer = count / 4 + random() % (count - count / 4);
    result.web.links.push_back({random() % consumer, consumer, "linear"});
  }
  if (links > 0)
    result.web.links.insert(result.web.links.end(), {{3, 3, "linear"}, {4, 5, "linear"}, {5, 4, "linear"}});
  return result;
}

/// Hostile text wherever text can stand.
inline Result with_hostile_text(Result result) {
  result.web.name = result.citation = result.web.equations = result.provenance.model_text = hostile;
  result.provenance.arguments.push_back(hostile);
  result.web.species[2].label = hostile;
  result.messages.push_back({Message::Level::error, hostile});
  for (TermInfo& term : result.terms) term.meaning = hostile;
  return result;
}

struct Sample {
  std::string name;
  Result result;
  PlotOptions options;
};

inline std::vector<Sample> gallery() {
  std::vector<Sample> all;
  for (const int n : {2, 20}) {
    const auto add = [&](std::string_view kind, Result result) {
      all.push_back({fmt::format("{}-{}", kind, n), std::move(result)});
    };
    add("invade", decomposition(n, {}));
    add("decompose", decomposition(n));
    add("storage", decomposition(n, five_parts));
    add("factorial", decomposition(n, factorial_parts({"environment", "crowding", "predation"})));
    add("wedge", niche_overlap(n));
    add("stability", stability(n));
    add("lines", sweep(n, grid({11})));
    add("term-lines", sweep(n, grid({11}), four_parts));
    add("maps", sweep(n, grid({11, 16})));
    add("crossings", boundary(n, grid({})));
    add("boundary", boundary(n, grid({12})));
    add("series", series(n, 200, 1));
    add("bands", series(n, 200, 5));
    add("web", base("graph", n));
  }
  all.insert(all.end(),
             {{"factorial-78", decomposition(2, factorial_parts({"rain", "heat", "light", "soil", "fire", "grazing"}))},
              {"wedge-5", niche_overlap(5)},
              {"term-maps", sweep(2, grid({11, 16}), four_parts)},
              {"facets", sweep(3, grid({8, 8, 3}))},
              {"design-2", sweep(2, scattered(120, 2))},
              {"design-4", sweep(2, scattered(40, 4))},
              {"boundary-maps", boundary(2, grid({8, 8}))},
              {"awkward", awkward_series()},
              {"awkward-log", awkward_series(), {true}},
              {"search", search(true)},
              {"assembly-3", assembly(3)},
              {"assembly-5", assembly(5)},
              {"assembly-8", assembly(8)},
              {"no-links", tangled_web(5, 0)},
              {"tangled", tangled_web(8, 12)},
              {"tangled-100", tangled_web(100, 400)},
              {"hostile", with_hostile_text(decomposition(2))}});
  return all;
}

}  // namespace foodweb::samples
