#include "tests/output/samples.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace samples;

TEST_CASE("DOT shows the web by level, with its guild and channels") {
  CHECK_THAT(written(write_dot, base("graph", 2)),
             Contains(R"("R" -> "N[1]";)") && Contains(R"("N[2]" -> "P";)") &&
                 Contains(R"({ rank=same; "N[1]"; "N[2]"; })") &&
                 Contains(R"("N[1]" [label="N[1]\n~ environment", style="rounded,filled")") &&
                 Contains(R"("R" [label="Algae"];)"));
}

TEST_CASE("DOT shows the invasion graph") {
  CHECK_THAT(written(write_dot, assembly(2)),
             Contains(R"("{}" -> "{N[1]}";)") && Contains(R"("{N[2]}" -> "{N[1], N[2]}";)"));
}

TEST_CASE("A label stays text in DOT") {
  Result result = base("graph", 2);
  result.web.species[0].label = "<b>&\"\\N\n\\";
  CHECK_THAT(written(write_dot, result), Contains(R"([label="<b>&amp;\"\\N \\"];)"));
}
