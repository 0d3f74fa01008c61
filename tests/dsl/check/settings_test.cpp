#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace foodweb::test;

TEST_CASE("guilds and channels spell out families and stages") {
  const Model model(R"(
    web shore
    species X { initial = 1 }
    for j in 1..3 { species P[j] { stage a { initial = 1 }; stage b { initial = 1 } }; let m[j] = j * t; channel own[j] = m[j] }
    guild P[2..3], X
    channel m = m, P[1]
    channel X = P.b)");
  CHECK(model.web.name == "shore");
  CHECK(model.web.guild == std::vector<std::size_t>{2, 3, 0});
  REQUIRE(model.web.channels.size() == 5);
  CHECK(model.web.channels[1].name == "own[2]");
  CHECK(model.names(model.web.channels[3].quantities) == Words{"m[1]", "m[2]", "m[3]", "P[1].a", "P[1].b"});
  CHECK(model.names(model.web.channels[4].quantities) == Words{"P[1].b", "P[2].b", "P[3].b"});
}

TEST_CASE("a run block gives defaults") {
  const RunDefaults run =
      Model(
          "run { steps = 1e4; burn_in = 0; seed = 2^40; invader_density = 0.5; tolerance = 1e-8; extinction = 1e-9 }" +
          a_species)
          .web.run;
  CHECK(run.steps == 10000);
  CHECK(run.burn_in == 0);
  CHECK(run.seed == std::uint64_t{1} << 40U);
  CHECK(run.invader_density == 0.5);
  CHECK(run.tolerance == 1e-8);
  CHECK(run.extinction == 1e-9);
  CHECK_FALSE(run.replicates);
}

TEST_CASE("a scheme's options come out as the command line would give them") {
  const std::map<std::string, std::string> cases{
      {"a, b", "a,b"},  {"[a, b]", "a,b"},    {R"("a,b")", "a,b"}, {R"(["a", "b"])", "a,b"},       {"reset", "reset"},
      {"-0.5", "-0.5"}, {"100000", "100000"}, {"2 * a", "6"},      {"P[a - 1].live", "P[2].live"}, {"1..3", "1,2,3"},
      {"[]", ""}};
  for (const auto& entry : cases) {
    const Model model("param a = 3; scheme \"first\" { x = " + entry.first + " }; scheme second" + a_species);
    CHECK(model.web.schemes.at(0).options.at(0).value == entry.second);
    CHECK(model.web.schemes.at(1).name == "second");
  }
}

TEST_CASE("a series is read from beside the model") {
  const Web web = load_web({FOODWEB_SOURCE_DIR "/tests/dsl/bad/model.fw", R"(
    data a = series(file = "./rain.csv", column = "Temperature")
    data b = series("..\bad\rain.csv", "temperature", mode = "linear", time = "day")
    for j in [1, 3] { data c[j] = series("rain.csv", column = j, mode = resample) })" +
                                                                              a_species});
  REQUIRE(web.series.size() == 4);
  for (const Series& series : web.series) CHECK(series.file == "rain.csv");
  CHECK(web.series[0].mode == Series::Mode::cycle);
  CHECK(web.series[0].values == Numbers{12, 11});
  CHECK(web.series[1].mode == Series::Mode::linear);
  CHECK(web.series[1].times == Numbers{1, 2});
  CHECK(web.series[3].mode == Series::Mode::resample);
  CHECK(web.series[3].values == Numbers{12, 11});
  CHECK(web.quantities[web.find("c[3]").at(0)].index == 3);
}
