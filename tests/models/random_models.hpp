// Seeded random models whose invasion rates are known in closed form.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <random>
#include <regex>
#include <string>

namespace foodweb::testing {

/// The invader is B.
struct KnownModel {
  std::string text;
  double rate = 0;
  double time_scale = 0;  // the size of its gains and losses
  bool has_noise = false;
};

class RandomModel {
 public:
  explicit RandomModel(unsigned seed) : random_(seed) {
    model_.time_scale = log_uniform(1e-4, 10);
    model_.has_noise = seed / families % 3 == 2;
    period_ = log_uniform(2, 1000);
    if (chance(0.4)) period_ = std::round(period_);
    constexpr std::array<void (RandomModel::*)(), families> builders{
        &RandomModel::lotka_volterra, &RandomModel::beverton_holt, &RandomModel::stage_matrix,
        &RandomModel::seasonal,       &RandomModel::pulsed,        &RandomModel::stages_in_continuous_time};
    (this->*builders[seed % families])();
    model_.text += "guild A, B\n";
    // The draws go by a variable's name, so each model needs names of its own.
    model_.text = std::regex_replace(model_.text, std::regex("z[AB]"), "$&" + std::to_string(seed));
  }

  [[nodiscard]] const KnownModel& model() const { return model_; }

 private:
  static constexpr unsigned families = 6;

  // The standard distributions differ between libraries.
  double uniform(double from, double to) {
    return std::lerp(from, to, static_cast<double>(random_() >> 11U) * 0x1p-53);
  }
  double log_uniform(double from, double to) { return std::exp(uniform(std::log(from), std::log(to))); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  double unit() { return log_uniform(1e-6, 1e9); }

  /// The rate to aim for, as a share of the time scale. One in five is zero, and one in five is small.
  double relative_rate() {
    const double kind = uniform(0, 1);
    return (chance(0.5) ? 1 : -1) * (kind < 0.2 ? 0 : kind < 0.4 ? log_uniform(1e-3, 0.05) : uniform(0.05, 0.6));
  }

  template <class... Values>
  void line(fmt::format_string<Values...> form, Values&&... values) {
    model_.text += fmt::format(form, std::forward<Values>(values)...) + "\n";
  }

  /// The variables zA and zB, of mean zero.
  void noise() {
    const double memory = chance(0.5) ? 0 : uniform(0, 0.9);
    const double sd = uniform(0.05, 0.4) * std::sqrt(std::min(model_.time_scale, 1.0) * (1 - memory) / (1 + memory));
    if (model_.has_noise) return line("noise zA, zB ~ normal(0, {}) autocorr {}", sd, memory);
    line("param zA = 0; param zB = 0");
  }

  /// With a mean of zero, in continuous time or at whole steps.
  std::string wave() { return fmt::format("sin(2 * pi * t / {} + {})", period_, period_ == 2 ? 1 : uniform(0, 6)); }

  /// A's own growth averages zero, so its mean is `resident_mean` of its capacity, whatever is added to the rates.
  void competitors(const std::string& on_resident, const std::string& on_invader, double resident_mean, double loss) {
    const double scale = model_.time_scale;
    const double capacity = unit();
    const double own = scale * uniform(0.5, 1);
    model_.rate = own * relative_rate();
    noise();
    line("species A {{ initial = {}; growth = {} * (1 - A / {} - B) + zA{} }}", capacity * log_uniform(1e-4, 3), scale,
         capacity, on_resident);
    line("species B {{ initial = 0.1; growth = {} * (1 - B) - {} * A + zB{} }}", own,
         (own - loss - model_.rate) / (resident_mean * capacity), on_invader);
  }

  void lotka_volterra() { competitors("", "", 1, 0); }

  void seasonal() {
    // No season takes a species down by more than e^100.
    const auto season = [&] {
      const double size = std::min(model_.time_scale * uniform(0.3, 2), 300 / period_);
      if (chance(0.7)) return fmt::format(" + {} * {}", size, wave());
      return fmt::format(" + {} * (if t % {} < {} then 0.75 else -0.25)", size, period_, period_ / 4);
    };
    const std::string on_resident = season();
    competitors(on_resident, season(), 1, 0);
  }

  void pulsed() {
    const double period = std::round(period_);
    const double most = std::min(0.3 * model_.time_scale * period, 5.0);
    const double of_resident = uniform(0, most);
    const double of_invader = uniform(0, most / 2);
    competitors("", "", 1 - of_resident / (model_.time_scale * period), of_invader / period);
    line("every {} {{ A = {} * A; B = {} * B }}", period, std::exp(-of_resident), std::exp(-of_invader));
  }

  /// Both feel one competition, whose log averages that of A's fecundity.
  void beverton_holt() {
    const double scale = model_.time_scale;
    const double capacity = unit();
    model_.rate = scale * relative_rate();
    const double season = chance(0.5) ? 0 : std::min(scale, 1.0) * uniform(0.3, 2);
    line("time discrete");
    noise();
    line("let crowding = 1 + {} * (A + B)", std::expm1(scale) / capacity);
    line("species A {{ initial = {}; next = A * exp({} + zA + {} * {}) / crowding }}", capacity * log_uniform(1e-4, 3),
         scale, season, wave());
    line("species B {{ initial = 1; next = B * exp({} + zB + {} * {}) / crowding }}", scale + model_.rate, season,
         wave());
  }

  /// A cycle of stages, each in a unit of its own. If none stays, the life cycle is strict.
  void stage_matrix() {
    const double scale = std::min(model_.time_scale, 1.0);
    model_.time_scale = scale;
    const int stages = 2 + static_cast<int>(uniform(0, 4));
    const double moves = scale == 1 ? 1 : scale * uniform(0.5, 1);
    const double stays = 1 - moves;
    const double factor = 1 + moves * relative_rate();
    model_.rate = std::log(factor);
    const double capacity = unit();
    line("time discrete");
    noise();
    line("species A {{ initial = {}; next = A * {} / (1 + {} * A) }}", capacity * log_uniform(1e-4, 3), 1 + scale,
         scale / capacity);
    line("species B {{");
    double product = 1;
    for (int k = 2; k <= stages; ++k) {
      const double passage = moves * log_uniform(1e-4, 10);
      product *= passage;
      line("  stage s{} {{ initial = 0; survival = {} * exp(zB); recruitment = {} * exp(zB) * B.s{} }}", k, stays,
           passage, k - 1);
    }
    line(
        "  stage s1 {{ initial = 1; survival = {} * exp(zB); recruitment = {} * exp(zB) * B.s{} / (1 + 3 * A / {}) "
        "}}\n}}",
        stays, 4 * std::pow(factor - stays, stages) / product, stages, capacity);
  }

  void stages_in_continuous_time() {
    const double scale = model_.time_scale;
    const double capacity = unit();
    const double egg_unit = unit();
    const double hatching = scale * uniform(0.7, 3);
    const double death = scale * uniform(0.7, 1);
    model_.rate = scale * relative_rate();
    noise();
    line("species A {{ initial = {}; growth = {} * (1 - A / {}) }}", capacity * log_uniform(1e-4, 3), scale, capacity);
    line(
        "species B {{\n  stage egg {{ initial = 0; growth = zB; mortality = {}; supply = {} * B.adult * exp(1 - A / "
        "{}) }}",
        hatching, egg_unit * (model_.rate + hatching) * (model_.rate + death) / hatching, capacity);
    line("  stage adult {{ initial = 1; growth = zB; mortality = {}; supply = {} * B.egg }}\n}}", death,
         hatching / egg_unit);
  }

  std::mt19937_64 random_;
  KnownModel model_;
  double period_ = 0;
};

}  // namespace foodweb::testing
