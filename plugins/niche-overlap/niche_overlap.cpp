#include <algorithm>
#include <cmath>
#include <numeric>

#include "feedback.hpp"

using namespace foodweb;
using namespace foodweb::plugins;

namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// Gathers rows one replicate at a time. Every replicate sets the same rows, in the same order.
class Table {
 public:
  explicit Table(Batch& batch) : batch_(batch) {}

  void start(std::size_t replicate) {
    replicate_ = replicate;
    next_ = 0;
  }
  void set(const std::string& species, const std::string& term, double value) {
    if (next_ == rows_.size()) rows_.push_back({species, term, Values(batch_.size(), missing)});
    rows_[next_++].values[replicate_] = value;
  }
  void warn(const std::string& text) { batch_.warn(text, here()); }
  void fail(const std::string& text) { batch_.fail(text, here()); }
  void report() {
    for (const Row& row : rows_) batch_.report(row.species, row.term, row.values);
  }

 private:
  struct Row {
    std::string species, term;
    Values values;
  };
  [[nodiscard]] Values here() const {
    Values where(batch_.size(), 0);
    where[replicate_] = 1;
    return where;
  }

  Batch& batch_;
  std::vector<Row> rows_;
  std::size_t replicate_ = 0;
  std::size_t next_ = 0;
};

/// One replicate's web.
class Analysis {
 public:
  Analysis(const Batch& batch, std::size_t replicate, Table& table)
      : batch_(batch), table_(table), names_(batch.species()), rates_(batch.linear_rates(replicate)) {
    for (const std::string& member : batch.guild())
      guild_.push_back(static_cast<std::size_t>(std::ranges::find(names_, member) - names_.begin()));
    for (std::size_t species = 0; species < names_.size(); ++species) {
      if (std::ranges::count(guild_, species) != 0) continue;
      others_.push_back(species);
      // A predator with no limit of its own fixes its prey's abundance, and has no equilibrium at any other.
      if (rates_.effect[species][species] != 0 || !is_predator(rates_, guild_, species)) settled_.push_back(species);
    }
  }

  void report() {
    const std::optional<Feedback> whole = feedback(rates_, guild_, settled_);
    if (!whole) {
      table_.fail(
          "niche-overlap needs the species outside the guild to have one equilibrium for any abundances of the guild. "
          "Give each resource a limit of its own, such as\n    species R { initial = 1; growth = 1 - R }");
      return;
    }
    if (settled_ != others_) {
      table_.warn(
          "some predators have no other prey, so `fitness` and `rho` count the rest of the web only. Species i "
          "invades if its fitness_ratio_i exceeds its rho_i, which includes those predators");
    }
    for (Eigen::Index j = 0; j < std::ssize(guild_); ++j) {
      Positions rest = others_;
      for (const std::size_t member : guild_) {
        if (member != position(j)) rest.push_back(member);
      }
      const auto residents = batch_.equilibrium(rates_, {}, rest);
      if (!residents)
        table_.warn("the community without " + name(j) +
                    " has no single equilibrium, so there is no exact invasion rate into it");
      for (const std::size_t member : guild_) {
        if (residents && member != position(j) && (*residents)[member] == 0) {
          table_.warn("the resident " + names_[member] + " dies out without " + name(j) +
                      ", so `invader` describes a community without it");
        }
      }
      if (!(whole->all(j, j) > 0))
        table_.warn(name(j) + " does not limit itself, so it has no sensitivity, fitness or rho");
      table_.set(name(j), "invader", residents ? rate(j, *residents) : missing);
      table_.set(name(j), "sensitivity", whole->all(j, j) > 0 ? whole->sensitivity(j) : missing);
      table_.set(name(j), "fitness", whole->all(j, j) > 0 ? whole->fitness(j) : missing);
    }
    for (Eigen::Index j = 0; j < std::ssize(guild_); ++j) {
      for (Eigen::Index k = j + 1; k < std::ssize(guild_); ++k) report_pair(*whole, j, k);
    }
  }

 private:
  struct OneWay {
    double rho = missing;
    double fitness_ratio = missing;
    bool loses_species = false;
  };

  [[nodiscard]] std::size_t position(Eigen::Index j) const { return guild_[static_cast<std::size_t>(j)]; }
  [[nodiscard]] const std::string& name(Eigen::Index j) const { return names_[position(j)]; }
  [[nodiscard]] double rate(Eigen::Index j, const std::vector<double>& abundances) const {
    return std::inner_product(abundances.begin(), abundances.end(), rates_.effect[position(j)].begin(),
                              rates_.intrinsic[position(j)]);
  }

  /// For i invading j alone, on the species that persist with j. The exact rate is s_i κ_j (fitness_ratio - rho), which
  /// for predators with no other prey makes rho that of equation S4.
  [[nodiscard]] OneWay one_way(Eigen::Index i, Eigen::Index j) const {
    const auto abundances = batch_.equilibrium(rates_, {position(j)}, others_);
    if (!abundances) return {};
    Positions present = settled_;
    std::erase_if(present, [&](std::size_t species) { return (*abundances)[species] == 0; });
    const std::optional<Feedback> local = feedback(rates_, guild_, present);
    if (!local) return {};
    return {(local->fitness(i) - rate(i, *abundances) / local->sensitivity(i)) / local->fitness(j),
            local->fitness(i) / local->fitness(j), present != settled_};
  }

  /// How a pair differs from two competitors that harm each other equally; empty if it does not.
  [[nodiscard]] std::string unlike_equal_harm(const Feedback& whole, Eigen::Index j, Eigen::Index k) const {
    const std::string both = name(j) + " and " + name(k);
    if (whole.all(k, j) < 0) std::swap(j, k);
    const double to_j = whole.all(j, k);
    const double to_k = whole.all(k, j);
    if (to_k < 0) return both + " help each other, and their rho measures that help and no overlap";
    if (to_j < 0 && to_k > 0)
      return name(k) + " helps " + name(j) + " but is harmed by it, and effects of opposite signs have no rho";
    if (to_j < 0) return name(k) + " helps " + name(j) + " and is not affected by it";
    return std::abs(to_j - to_k) > 1e-9 * std::max(to_j, to_k) ? both + " do not harm each other equally" : "";
  }

  void report_pair(const Feedback& whole, Eigen::Index j, Eigen::Index k) {
    const std::string pair = name(j) + ":" + name(k);
    table_.set(pair, "rho", whole.all(j, j) > 0 && whole.all(k, k) > 0 ? overlap(whole.all, j, k) : missing);
    table_.set(pair, "rho_resources", overlap(whole.through_resources, j, k));
    table_.set(pair, "rho_predators", overlap(whole.through_predators, j, k));
    table_.set(pair, "fitness_ratio", whole.fitness(j) / whole.fitness(k));

    const std::array ways{one_way(j, k), one_way(k, j)};
    const bool loses_species = ways[0].loses_species || ways[1].loses_species;
    const std::string exception = unlike_equal_harm(whole, j, k);
    const std::string instead =
        ", so rho < fitness_ratio < 1/rho does not decide coexistence. Species i invades if its "
        "fitness_ratio_i exceeds its rho_i";
    if (loses_species)
      table_.warn("a resource or predator dies out under " + name(j) + " or " + name(k) + " alone" + instead);
    if (!exception.empty()) table_.warn(exception + instead);
    const bool is_needed = loses_species || !exception.empty() || settled_ != others_;
    for (const bool is_first : {true, false}) {
      const std::string& invader = name(is_first ? j : k);
      const std::string label = guild_.size() == 2 ? invader : invader + ":" + name(is_first ? k : j);
      const OneWay way = is_needed ? ways[is_first ? 0 : 1] : OneWay{};
      table_.set(label, "rho_i", way.rho);
      table_.set(label, "fitness_ratio_i", way.fitness_ratio);
    }
  }

  const Batch& batch_;
  Table& table_;
  Names names_;
  LinearRates rates_;
  Positions guild_;
  Positions others_;
  Positions settled_;  // the others that have an equilibrium for any abundances of the guild
};

void run(Batch& batch) {
  Table table(batch);
  for (std::size_t replicate = 0; replicate < batch.size(); ++replicate) {
    table.start(replicate);
    Analysis(batch, replicate, table).report();
  }
  table.report();
}

}  // namespace

FOODWEB_PLUGIN(registry) {
  registry.schemes.push_back(
      {.name = "niche-overlap",
       .help = "niche overlap and fitness ratios, for a web whose per-capita rates are linear in the abundances",
       .citation =
           "Chesson, P. & Kuang, J. J. (2008). The interaction between predation and competition. Nature 456, 235-238.",
       .scope = Scheme::Scope::equations,
       .terms = {{"sensitivity", "how strongly it limits itself"},
                 {"fitness", "its rate with the guild absent, over its sensitivity"},
                 {.name = "rho", .meaning = "niche overlap", .is_always_shown = true},
                 {"rho_resources", "overlap through resources alone"},
                 {"rho_predators", "overlap through predators alone"},
                 {"fitness_ratio", "they coexist if it lies between rho and 1/rho"},
                 {"rho_i", "the overlap that it meets as the invader"},
                 {"fitness_ratio_i", "it invades if this exceeds rho_i"}},
       .run = run});
}
