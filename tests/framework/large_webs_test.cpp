// Webs that run as loops, in one kernel for all their invaders.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <random>

#include "tests/support/catch.hpp"
#include "tests/support/niche_web.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

Table in_layout(const Sandbox& box, const std::string& layout, const std::string& arguments) {
  const Finished run = box.shell("FOODWEB_TEST_LAYOUT=" + layout + " foodweb " + arguments + " --format csv");
  INFO(run.err);
  REQUIRE(run.status == 0);
  return Table(run.out);
}

/// Each consumer has a response, a diet and numbers of its own.
std::string random_mixed_web(unsigned seed) {
  std::mt19937 random(seed);
  const auto number = [&] { return 0.2 + static_cast<double>(random() % 80) / 100; };
  const std::array responses{
      "linear(attack = {0})", "holling2(rate = {0}, half = {1})", "holling3(rate = {0}, half = {1}, hill = 1.3)",
      "disc(attack = {0}, handling = {1}, interference = 0.2)", "ratio_dependent(rate = {0}, half = {1})"};
  std::string text = "noise z ~ normal(0, 0.2)\nguild N[6..8]\n";
  for (unsigned i = 1; i <= 8; ++i) {
    text += fmt::format(
        "species N[{0}] {{ initial = {1}; growth = {2} * exp(z) - N[{0}] - 0.05 * sum(N); supply = {3} }}\n", i,
        number(), 1 + number(), i == 1 ? 0.1 : 0);
    if (i < 6) continue;
    const double rate = number() / 4;
    text += fmt::format("N[{}] eats N[1..{}] : ", i, i - random() % 2) +
            fmt::format(fmt::runtime(responses.at(random() % responses.size())), rate, number()) + "\n";
  }
  return text;
}

/// Thirty competitors, each feeling all the others with the strength `a`.
std::string many_competitors(const std::string& time, const std::string& fields) {
  return "time " + time +
         "\nparam n = 30\nparam a = 0.2\nparam A = [[if i == j then 1 else a for j in 1..n] for i in 1..n]\n"
         "for i in 1..n { let C[i] = sum(A[i] * N); species N[i] { initial = 0.1 + i / 1000; " +
         fields + " } }\nguild N\n";
}

}  // namespace

TEST_CASE("looped and unrolled kernels agree on seeded random webs") {
  const unsigned seed = GENERATE(1U, 2U, 3U, 4U);
  const Model model(random_mixed_web(seed));
  for (const auto& [arguments, column] :
       {std::pair{"simulate m.fw --steps 20", "N[8]"}, {"invade m.fw --steps 20 --replicates 2", "mean"}}) {
    const std::string command = arguments + std::string(" --tolerance 1e-10");
    CHECK_THAT(in_layout(model, "looped", command).column(column),
               ApproxEach(in_layout(model, "unrolled", command).column(column)).epsilon(1e-8).margin(1e-10));
  }
}

TEST_CASE("each of many competitors has its known invasion rate, whatever form its equation has") {
  const double crowding = 0.2 * 29 / (1 + 0.2 * 28);  // that the invader feels, if the residents feel 1
  const auto [time, fields, rate] = GENERATE_COPY(table<std::string, std::string, double>({
      {"continuous", "growth = 1 - C[i]", 1 - crowding},
      {"discrete", "recruitment = 2 * N[i] / (1 + C[i])", std::log(2 / (1 + crowding))},
      {"discrete", "next = N[i] * (2 - C[i]); minimum = 0", std::log(2 - crowding)},
      // At zero these are not their limits.
      {"continuous", "growth = (if N[i] > 0 then 1 else -5) - C[i]", 1 - crowding},
      {"continuous", "growth = N[i] / min(N[i], 5) - C[i]", 1 - crowding},
  }));
  INFO(fields);
  const Table rates = Model(many_competitors(time, fields)).table("invade m.fw --invader 'N[1],N[30]' --steps 400");
  for (const char* invader : {"N[1]", "N[30]"}) CHECK(rates.value(invader, "invader") == Approx(rate).margin(1e-6));
}

TEST_CASE("an invader's numbers do not depend on its lane, its batch or its neighbours") {
  const NicheWeb web(30, 200, 4, 2);
  const Model model(web.model() + "channel environment = z\n");
  const std::string options = " m.fw --set sd=0.3 --steps 40 --replicates 3 --each --extinction 1e-4 ";
  const Table together = model.table("invade" + options);
  const std::string invader = web.consumers().at(5);  // its replicates lie in two batches
  const std::string alone = options + "--invader '" + invader + "'";
  CHECK(model.table("invade" + alone).rows == together.where("species", invader).rows);
  const Table of_plugin =
      model.table("decompose" + alone + " --scheme factorial --option channels=environment --option method=resimulate");
  for (const char* term : {"invader", "total"})
    CHECK(of_plugin.where("term", term).column("mean") ==
          together.where("species", invader).where("term", term).column("mean"));
}

TEST_CASE("invaders that share lanes resume from a checkpoint, and fail under their own names") {
  const Model model(many_competitors("discrete", "next = N[i] * (2 - C[i])"));
  const std::string command = "invade m.fw --steps 40 --format json";
  const std::string unbroken = model.foodweb(command + " --checkpoint log").out;
  CHECK(model.shell("truncate -s -100 log; foodweb " + command + " --checkpoint log").out == unbroken);
  CHECK_THAT(model.foodweb("invade m.fw --steps 40 --set a=9 --invader 'N[4],N[5]'").err,
             Contains("the free run without N[4]"));
}

TEST_CASE("a large stiff web goes to CVODE, and keeps the digits of species that fall far") {
  const Model model(many_competitors("continuous", "growth = if i == 1 then -3 else 1e5 * (1 - C[i])"));
  const Table series = model.table("simulate m.fw --steps 300");
  CHECK(series.column("N[30]").back() == Approx(1 / (1 + 0.2 * 28)).epsilon(1e-6));
  CHECK(std::log(series.column("N[1]").at(200) / 0.101) == Approx(-600).margin(1e-3));
  CHECK_THAT(model.foodweb("simulate m.fw --steps 3 --format json").out, Contains("rk and cvode"));
}

TEST_CASE("covariances of many quantities are found when a scheme asks for them") {
  const Model model(R"(time discrete
      param n = 1
      for k in 1..n { noise idle[k] ~ normal(0, 0.1) }
      for j in 1..2 { noise E[j] ~ normal(0, 0.1); species N[j] { initial = 0.5; survival = 0.9; recruitment = exp(E[j]) * N[j] / C } }
      let C = sum(exp(E) * N) / 0.1
      guild N; channel environment = E, idle; channel competition = C)");
  const std::string command = "decompose m.fw --scheme small-variance --steps 200 --replicates 2";
  const Table few = model.table(command);
  const Table many = model.table(command + " --set n=9");
  REQUIRE(many.rows.size() == few.rows.size());
  CHECK_THAT(many.column("mean"), ApproxEach(few.column("mean")).margin(1e-8));
}
