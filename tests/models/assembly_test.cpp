#include "tests/models/reference.hpp"

using namespace foodweb::testing;
using Catch::Contains;

TEST_CASE("Lotka-Volterra webs assemble into their known communities") {
  struct Web {
    std::string name, b, a;
    Words communities;
    std::string verdict;
  };
  const std::vector<Web> webs = {
      {"keystone predator",
       "[1, 1, -0.2]",
       "[[-1, -0.5, -1], [-1.2, -1, -0.2], [0.5, 0.1, -0.1]]",
       {"none", "x[1]", "x[2]", "x[1]:x[3]", "x[1]:x[2]:x[3]"},
       "permanent"},
      {"priority effect", "[1, 1]", "[[-1, -1.5], [-1.2, -1]]", {"none", "x[1]", "x[2]", "x[1]:x[2]"}, "not permanent"},
      {"rock, paper, scissors",
       "[1, 1, 1]",
       "[[-1, -0.5, -1.8], [-1.8, -1, -0.5], [-0.5, -1.8, -1]]",
       {"none", "x[1]", "x[2]", "x[3]", "x[1]:x[2]:x[3]"},
       "undetermined"}};
  for (const Web& web : webs) {
    INFO(web.name);
    const Model model("param b = " + web.b + "\nparam A = " + web.a +
                      "\nfor i in 1..length(b) { species x[i] { initial = 0.1; growth = b[i] + sum(A[i] * x) } }\n");
    Words terms;
    for (const std::string& community : web.communities) terms.push_back("into_" + community);
    CHECK_THAT(model.table("assemble m.fw").where("species", "x[1]").texts("term"), Catch::UnorderedEquals(terms));

    const std::string json = model.shell("foodweb assemble m.fw --format json | tr -d '\\n' | sed 's/: /:/g'").out;
    CHECK_THAT(json, Contains("\"verdict\":\"" + web.verdict + "\""));
    CHECK_THAT(json, Contains(web.verdict == "undetermined" ? "\"acyclic\":false" : "\"acyclic\":true"));
  }
}
