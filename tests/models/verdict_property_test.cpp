#include <nlohmann/json.hpp>

#include "tests/models/random_models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

struct VerdictCounts {
  int models = 0;
  int wrong = 0;
  int clear = 0;  // those whose rate is not near zero
  int clear_with_verdict = 0;
};

}  // namespace

TEST_CASE("random models with known rates get right verdicts on the default settings") {
  constexpr unsigned model_count = 360;
  constexpr double near_zero = 0.02;
  std::array<VerdictCounts, 2> counts;  // without noise, and with it
  for (unsigned seed = 0; seed < model_count; ++seed) {
    const KnownModel known = RandomModel(seed).model();
    const Finished run = Model(known.text).foodweb("invade m.fw --invader B --format json");
    INFO("seed " << seed << ", rate " << known.rate << "\n" << known.text << run.err);
    REQUIRE(run.status == 0);
    const nlohmann::json verdict = nlohmann::json::parse(run.out).at("verdicts").at(0);
    const int sign = verdict.at("verdict") == "can invade" ? 1 : verdict.at("verdict") == "cannot invade" ? -1 : 0;
    const bool is_clear = std::abs(known.rate) >= near_zero * known.time_scale;
    VerdictCounts& of_kind = counts.at(known.has_noise ? 1 : 0);
    ++of_kind.models;
    of_kind.wrong += sign != 0 && sign * known.rate <= 0 ? 1 : 0;
    of_kind.clear += is_clear ? 1 : 0;
    of_kind.clear_with_verdict += is_clear && sign != 0 ? 1 : 0;
    if (!known.has_noise) CHECK((sign == 0 || sign * known.rate > 0));
    if (sign == 0) continue;
    // A verdict comes with the right number, too.
    CHECK(std::abs(verdict.at("rate").get<double>() - known.rate) <=
          5 * verdict.at("se").get<double>() + 5e-4 * known.time_scale);
  }
  for (const VerdictCounts& of_kind : counts) {
    fmt::print("{} models: {} wrong verdicts, and a verdict for {} of the {} whose rate is not near zero\n",
               of_kind.models, of_kind.wrong, of_kind.clear_with_verdict, of_kind.clear);
    CHECK(of_kind.clear_with_verdict >= 0.9 * of_kind.clear);
  }
  CHECK(counts[1].wrong <= 0.05 * counts[1].models);
}
