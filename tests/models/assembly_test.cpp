#include <regex>

#include "tests/models/reference.hpp"

using namespace foodweb::testing;

TEST_CASE("Lotka-Volterra webs assemble into their known communities") {
  struct Web {
    std::string name, b, a;
    Words communities;  // "13" is species 1 and 3
    std::string verdict;
  };
  const std::vector<Web> webs = {
      {"keystone predator",
       "[1, 1, -0.2]",
       "[[-1, -0.5, -1], [-1.2, -1, -0.2], [0.5, 0.1, -0.1]]",
       {"", "1", "2", "13", "123"},
       "permanent"},
      {"priority effect", "[1, 1]", "[[-1, -1.5], [-1.2, -1]]", {"", "1", "2", "12"}, "not permanent"},
      {"rock, paper, scissors",
       "[1, 1, 1]",
       "[[-1, -0.5, -1.8], [-1.8, -1, -0.5], [-0.5, -1.8, -1]]",
       {"", "1", "2", "3", "123"},
       "undetermined"}};
  for (const Web& web : webs) {
    INFO(web.name);
    const Model model("param b = " + web.b + "\nparam A = " + web.a +
                      "\nfor i in 1..length(b) { species x[i] { initial = 0.1; growth = b[i] + sum(A[i] * x) } }\n");
    const Finished run = model.foodweb("assemble m.fw --format json");
    REQUIRE(run.status == 0);
    const std::string json = std::regex_replace(run.out, std::regex("\\s*\\n\\s*|(:) "), "$1");
    Words communities;
    const std::regex members(R"(\{"members":\[(.*?)\],\s*"rates")");
    for (std::sregex_iterator match(json.begin(), json.end(), members), end; match != end; ++match) {
      communities.push_back(std::regex_replace(match->str(1), std::regex("\\D"), ""));
    }
    CHECK_THAT(communities, UnorderedEquals(web.communities));
    CHECK_THAT(json, Contains("\"verdict\":\"" + web.verdict + "\""));
    CHECK_THAT(json, Contains(web.verdict == "undetermined" ? "\"acyclic\":false" : "\"acyclic\":true"));
  }
}
