#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <random>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

/// Two or three competitors, each with a resource that suits it, and a predator of them all.
class RandomWeb {
 public:
  struct Spelling {
    std::string prefix = "N";
    bool reversed = false;
    bool with_links = true;
  };

  RandomWeb(unsigned seed, bool discrete) : discrete_(discrete), size_(2 + seed % 2) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
    for (std::size_t j = 0; j < size_; ++j) {
      mortality_.push_back(between(0.05, 0.1));
      attack_.push_back(between(0.02, 0.08));
      uptake_.emplace_back();
      for (std::size_t l = 0; l < size_; ++l) uptake_[j].push_back(j == l ? between(0.2, 0.3) : between(0.02, 0.08));
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] std::string text(const Spelling& spelling) const {
    std::vector<std::string> lines{discrete_ ? "time discrete" : "time continuous", "param sd = 0.3"};
    const auto species = [&](const std::string& name, const std::string& own, const std::string& from_links) {
      const std::string rate = spelling.with_links ? own : own + from_links;
      const char* form = spelling.with_links ? (discrete_ ? "survival = 1 + {1}" : "growth = {1}")
                                             : (discrete_ ? "next = {0} * (1 + {1})" : "derivative = {0} * ({1})");
      lines.push_back(
          fmt::format("species {} {{ initial = 0.5; {} }}", name, fmt::format(fmt::runtime(form), name, rate)));
    };
    std::vector<std::string> members, mortalities, resources, eaten(size_);
    std::string prey;
    for (std::size_t j = 0; j < size_; ++j) {
      const std::string& name = members.emplace_back(spelling.prefix + std::to_string(j));
      lines.push_back(fmt::format("noise {} ~ lognormal(mean = {}, sd = sd * {})", mortalities.emplace_back("m" + name),
                                  mortality_[j], mortality_[j]));
      std::string food;
      for (std::size_t l = 0; l < size_; ++l) {
        food += fmt::format(" + {} * R{}", uptake_[j][l], l);
        eaten[l] += fmt::format(" - {} * {}", uptake_[j][l], name);
        if (spelling.with_links)
          lines.push_back(fmt::format("{} eats R{} : linear(attack = {})", name, l, uptake_[j][l]));
      }
      if (spelling.with_links)
        lines.push_back(fmt::format("P eats {} : linear(attack = {}, efficiency = 0.5)", name, attack_[j]));
      prey += fmt::format(" + 0.5 * {} * {}", attack_[j], name);
      species(name, "-" + mortalities[j], fmt::format("{} - {} * P", food, attack_[j]));
    }
    for (std::size_t l = 0; l < size_; ++l)
      species(resources.emplace_back(fmt::format("R{}", l)), fmt::format("0.5 * (1 - R{})", l), eaten[l]);
    species("P", "0.05 - 0.2 * P", prey);
    lines.push_back(fmt::format("guild {}\nchannel environment = {}\nchannel resources = {}\nchannel predation = P",
                                fmt::join(members, ", "), fmt::join(mortalities, ", "), fmt::join(resources, ", ")));
    lines.emplace_back(
        "let steady = 0.3 + 0 * t\nchannel constant = steady\nrun { steps = 1500; burn_in = 700; replicates = 16 }");
    if (spelling.reversed) std::ranges::reverse(lines);
    return fmt::format("{}\n", fmt::join(lines, "\n"));
  }

 private:
  bool discrete_;
  std::size_t size_;
  std::vector<double> mortality_, attack_;
  std::vector<std::vector<double>> uptake_;
};

RandomWeb some_web() {
  const unsigned seed = GENERATE(1U, 2U, 3U, 4U);
  return {seed, seed > 2};
}

const std::string factorial = "decompose m.fw --scheme factorial --invader N0 --option channels=";

}  // namespace

TEST_CASE("property: the terms add up to total, which both methods share") {
  const Model model(some_web().text({}));
  const Table replayed = model.table(factorial + "environment,resources,predation");
  const Table resimulated = model.table(factorial + "environment,resources,predation --option method=resimulate");
  CHECK(replayed.rows.size() == 2 + 11);
  CHECK(resimulated.rows.size() == 2 + 8);
  for (const Table& terms : {replayed, resimulated}) {
    const std::vector<double> means = terms.column("mean");
    CHECK(std::accumulate(means.begin() + 2, means.end(), 0.0) == Approx(terms.value("N0", "total")).margin(1e-12));
  }
  CHECK(replayed.value("N0", "total") == Approx(resimulated.value("N0", "total")).margin(1e-12));
}

TEST_CASE("property: a channel that never varies has terms of exactly zero") {
  const Model model(some_web().text({}));
  const Table terms = model.table(
      factorial + "environment,constant,predation --option method=" + std::string(GENERATE("replay", "resimulate")));
  int zeros = 0;
  for (const std::string& term : terms.texts("term")) {
    if (term.find("constant") == std::string::npos) continue;
    CHECK(terms.value("N0", term) == 0);
    ++zeros;
  }
  CHECK(zeros >= 4);
  CHECK(terms.value("N0", "delta_predation") != 0);
}

TEST_CASE("property: renaming and reordering change nothing beyond sampling error") {
  const RandomWeb web = some_web();
  const Model model(web.text({}));
  model.write("other.fw", web.text({.prefix = "Other", .reversed = true}));
  const Table first = model.table("decompose m.fw --scheme environment-predator --invader N1");
  const Table second = model.table("decompose other.fw --scheme environment-predator --invader Other1");
  for (const std::string& term : first.texts("term")) {
    const double error = std::hypot(first.value("N1", term, "se"), second.value("Other1", term, "se"));
    CHECK(first.value("N1", term) == Approx(second.value("Other1", term)).margin(5 * error + 1e-9));
  }
}

TEST_CASE("property: links and whole equations give the same web") {
  const RandomWeb web = some_web();
  const Model model(web.text({}));
  model.write("whole.fw", web.text({.with_links = false}));
  const std::string command = "decompose --scheme environment-predator --replicates 2 --tolerance 1e-9 ";
  CHECK_THAT(model.table(command + "whole.fw").column("mean"),
             ApproxEach(model.table(command + "m.fw").column("mean")).margin(1e-8));
}

TEST_CASE("property: niche-overlap gives the invasion rates that simulation gives") {
  const RandomWeb web(GENERATE(range(1U, 7U)), false);
  const Model model(web.text({}));
  const Table exact = model.table("decompose m.fw --scheme niche-overlap --set sd=0");
  const Table simulated = model.table("invade m.fw --set sd=0 --replicates 1 --steps 6000 --burn-in 5000");
  for (std::size_t j = 0; j < web.size(); ++j) {
    const std::string name = fmt::format("N{}", j);
    CHECK(exact.value(name, "invader") == Approx(simulated.value(name, "invader")).margin(1e-6));
  }
}
