// Webs that the invasion graph must not call permanent, and one that it must.
#include "tests/models/verdicts.hpp"

using namespace foodweb::testing;

TEST_CASE("a web with an unbounded part is not called permanent") {
  const auto [text, gap] = GENERATE(table<std::string, std::string>(
      {{"species Hare { initial = 1; growth = 1 }\nspecies Lynx { initial = 0.5; mortality = 0.5 }\n"
        "Lynx eats Hare : linear(attack = 1, efficiency = 0.5)",
        "Hare invades the empty community, but has no community of its own"},
       {"species Hare { initial = 1; growth = 1 }\nspecies Lynx { initial = 0.5; mortality = 0.5 }\n"
        "Lynx eats Hare : holling3(rate = 2, half = 1, efficiency = 0.5)",
        "Hare grows without limit"},
       {"species A { initial = 1; growth = 1 - A + 2 * B }\nspecies B { initial = 1; growth = 1 - B + 2 * A }",
        "invasions among A and B lead to no community"}}));
  const Verdicts graph(Model(text), "assemble m.fw");
  CHECK(graph.result.at("verdict") == "undetermined");
  CHECK_THAT(graph.messages, Contains(gap));
}

TEST_CASE("a species that starts at zero has a community of its own") {
  const Model model(R"(time discrete
      species Native { initial = 10; next = Native * 2 / (1 + 0.01 * (Native + Exotic)) }
      species Exotic { initial = 0; next = Exotic * 3 / (1 + 0.01 * (Native + Exotic)) })");
  const Verdicts graph(model, "assemble m.fw");
  CHECK(graph.result.at("verdict") == "not permanent");
  CHECK(model.table("assemble m.fw").value("Native", "into_Exotic") == Approx(std::log(2.0 / 3)));
}

TEST_CASE("neither a season nor a slow pace misleads assembly") {
  const Model model(R"(param r = 1; param size = 0; param alpha = 0.5
      let season = size * sin(2 * pi * t / 1100)
      species A { initial = 0.1; growth = r * (1 - A - 0.5 * B) + season }
      species B { initial = 0.1; growth = r * (1 - B - alpha * A) + season })");
  const std::string pace = GENERATE("--set r=0.01 --set size=0.05", "--set r=0.001 --set size=1e-6");
  CHECK(Verdicts(model, "assemble m.fw " + pace).result.at("verdict") == "permanent");
  CHECK(Verdicts(model, "assemble m.fw --set alpha=1.5 " + pace).result.at("verdict") == "not permanent");
  CHECK(Verdicts(model, "assemble m.fw --set alpha=1.5 --steps 2000 " + pace).result.at("verdict") != "permanent");
}

TEST_CASE("neither a deep trough nor a high start passes for a loss") {
  const Model epidemic(R"(param mu = 1 / (70 * 365)
      species S { initial = 999000; derivative = mu * 1e6 - mu * S - 0.5 * I * S / 1e6 }
      species I { initial = 10; growth = 0.5 * S / 1e6 - 0.2 - mu })");
  CHECK(Verdicts(epidemic, "assemble m.fw --among I").result.at("verdict") == "permanent");
  const Model spores(R"(time discrete
      species A { initial = 1e10; next = 2 * A / (1 + (A + 0.5 * B) / 1000) }
      species B { initial = 1e10; next = 2 * B / (1 + (B + 0.5 * A) / 1000) }
      guild A, B)");
  CHECK(Verdicts(spores, "assemble m.fw").result.at("verdict") == "permanent");
  CHECK(Verdicts(spores, "invade m.fw").messages.empty());
}
