#include "dsl/responses.hpp"

#include <algorithm>

#include "dsl/text/vector_of.hpp"

namespace foodweb {
namespace {

using Prey = std::vector<PreyInputs>;
using OfPrey = std::function<Expr(const PreyInputs&)>;

OfPrey argument(const char* name) {
  return [name](const PreyInputs& prey) { return prey.arguments.at(name); };
}

Expr weighted(const PreyInputs& prey) { return prey.preference * prey.exposed; }
Expr weighted_power(const PreyInputs& prey) { return prey.preference * power(prey.exposed, prey.arguments.at("hill")); }

Expr total(const Prey& prey, const OfPrey& of) { return sum(prey.front().exposed.graph(), vector_of(prey, of)); }

/// amount * rate * C / denominator, arranged so that prey with one denominator share one division.
std::vector<Expr> saturating(Expr consumer, const Prey& prey, const OfPrey& amount, const OfPrey& rate,
                             const OfPrey& denominator) {
  const auto has_first_rate = [&](const PreyInputs& one) { return rate(one).same(rate(prey.front())); };
  const bool one_rate = std::ranges::all_of(prey, has_first_rate);
  return vector_of(prey, [&](const PreyInputs& one) {
    return one_rate ? amount(one) * (rate(one) * consumer / denominator(one))
                    : amount(one) * rate(one) * (consumer / denominator(one));
  });
}

std::vector<Expr> linear(Expr consumer, const Prey& prey) {
  return vector_of(prey,
                   [&](const PreyInputs& one) { return weighted(one) * (one.arguments.at("attack") * consumer); });
}

std::vector<Expr> holling2(Expr consumer, const Prey& prey) {
  const Expr all = total(prey, weighted);
  return saturating(consumer, prey, weighted, argument("rate"),
                    [&](const PreyInputs& one) { return one.arguments.at("half") + all; });
}

std::vector<Expr> holling3(Expr consumer, const Prey& prey) {
  const Expr all = total(prey, weighted_power);
  return saturating(consumer, prey, weighted_power, argument("rate"), [&](const PreyInputs& one) {
    return power(one.arguments.at("half"), one.arguments.at("hill")) + all;
  });
}

std::vector<Expr> disc(Expr consumer, const Prey& prey) {
  const Expr handling = total(prey, [](const PreyInputs& one) {
    return one.arguments.at("attack") * one.arguments.at("handling") * weighted_power(one);
  });
  return saturating(consumer, prey, weighted_power, argument("attack"),
                    [&](const PreyInputs& one) { return 1 + one.arguments.at("interference") * consumer + handling; });
}

std::vector<Expr> ratio_dependent(Expr consumer, const Prey& prey) {
  const Expr all = total(prey, weighted);
  return vector_of(prey, [&](const PreyInputs& one) {
    // The floor turns 0 / 0 into 0.
    return weighted(one) * one.arguments.at("rate") *
           (consumer / maximum(one.arguments.at("half") * consumer + all, 1e-300));
  });
}

std::vector<Expr> nicholson_bailey(Expr consumer, const Prey& prey) {
  return vector_of(prey, [&](const PreyInputs& one) { return one.arguments.at("attack") * one.preference * consumer; });
}

}  // namespace

const std::vector<ResponseDefinition>& built_in_responses() {
  static const std::vector<ResponseDefinition> responses{
      {"linear", {{"attack"}}, "Mass action: attack w x C.", "Lotka (1925); Volterra (1926)", linear},
      {"holling2", {{"rate"}, {"half"}}, "Saturating: rate w x C / (half + sum of w x).", "Holling (1959)", holling2},
      {"monod", {{"rate"}, {"half"}}, "Another name for holling2.", "Monod (1949)", holling2},
      {"holling3",
       {{"rate"}, {"half"}, {"hill", 2}},
       "Sigmoid: rate w x^hill C / (half^hill + sum of w x^hill).",
       "Holling (1959); Real (1977)",
       holling3},
      {"disc",
       {{"attack"}, {"handling"}, {"hill", 1}, {"interference", 0}},
       "The disc equation: attack w x^hill C / (1 + interference C + sum of attack handling w x^hill).",
       "Holling (1959); Beddington (1975); DeAngelis et al. (1975)",
       disc},
      {"ratio_dependent",
       {{"rate"}, {"half"}},
       "Set by prey per consumer: rate w x C / (half C + sum of w x).",
       "Arditi & Ginzburg (1989)",
       ratio_dependent},
      {"nicholson_bailey",
       {{"attack"}},
       "Random search over one discrete step: x (1 - exp(-attack w C)).",
       "Nicholson & Bailey (1935)",
       nicholson_bailey,
       /*shares_prey=*/true},
  };
  return responses;
}

}  // namespace foodweb
