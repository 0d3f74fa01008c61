#include "framework/output/text/strings.hpp"
#include "tests/output/samples.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace samples;

TEST_CASE("The table says who can invade, and why") {
  CHECK_THAT(written(write_table, decomposition(2)),
             Contains("N[1] can invade: its growth rate when rare is 0.1493 (se 0.00050).\n"
                      "  Helps most: delta_0 = 0.1297 (nothing varies)\n"
                      "  Hinders most: delta_P = -0.05961 (variation in predation)\n") &&
                 Contains("N[2] cannot invade") &&
                 Contains("  N[1]     delta_P   -0.0596  0.00040  0.0080  variation in predation\n") &&
                 Contains("Method: resimulate") && Contains("Solver: rk.") && !Contains("collapses"));
}

TEST_CASE("A part within its error neither helps nor hinders") {
  Result result = decomposition(1);
  result.rows[4].mean = -0.0007;
  CHECK_THAT(written(write_table, result), Contains("Helps") && !Contains("Hinders"));
}

TEST_CASE("Columns line up by what a terminal shows") {
  Result result;
  result.provenance.replicates = 1;
  for (const char* species : {"σ", "藻類", "e\u0301", "a\x1b"})
    result.rows.push_back({{}, species, "x", 1, missing, missing, 1});
  CHECK_THAT(written(write_table, result), Contains("  σ        x     1.000\n  藻類     x     1.000\n"
                                                    "  e\u0301        x     1.000\n  a␛       x     1.000\n"));
}

TEST_CASE("The table sums up each other kind of result") {
  CHECK_THAT(written(write_table, sweep(2, grid({11}))), Contains("N[1] can invade at 7 of 11 points") &&
                                                             Contains("Both can invade at 3 of 11") &&
                                                             Contains("0  failed"));
  CHECK_THAT(written(write_table, boundary(2, grid({}))),
             Contains("At Y = 32.40 (se 0.40) and 20.10 (se 0.40), the invasion rate of N[1] crosses zero") &&
                 Contains("no crossing found"));
  CHECK_THAT(written(write_table, search(true)), Contains("\n" + search(true).search->scenario));
  CHECK_THAT(written(write_table, search(false)), Contains("Nothing was found") && !Contains("paste"));
  CHECK_THAT(written(write_table, series(2, 20000, 1)), Contains("19999") && Contains("first and last 5000 of 20000"));

  Result stuck = assembly(2);
  stuck.invasion_graph->verdict = "not permanent";
  stuck.invasion_graph->communities[1].rates["N[2]"] = -0.2;
  CHECK_THAT(written(write_table, stuck), Contains("No missing species can invade {N[1]}.") && Contains("must invade"));
}

TEST_CASE("Numbers are rounded to significant digits") {
  const auto [value, text] = GENERATE(table<double, std::string>({{0.149349, "0.1493"},
                                                                  {0.99996, "1.000"},
                                                                  {-123456.7, "-123457"},
                                                                  {1.5e-9, "1.500e-09"},
                                                                  {-0.0, "0"},
                                                                  {missing, "NA"}}));
  CHECK(output::rounded(value) == text);
}

TEST_CASE("Bytes that are not UTF-8 are replaced, and nothing after them is lost") {
  const std::string bad = GENERATE("\x80", "\xc0\xaf", "\xe2\x82", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xff");
  CHECK_THAT(output::printable("a" + bad + "σ"), Matches("a(\uFFFD)+σ"));
}

TEST_CASE("A part within the solver's tolerance neither helps nor hinders") {
  Result result = decomposition(1);
  result.rows[4].mean = -4.467e-9;
  result.rows[4].se = 0;
  CHECK_THAT(written(write_table, result), Contains("Helps") && !Contains("Hinders"));
  result.provenance.tolerance = 1e-10;
  CHECK_THAT(written(write_table, result), Contains("Hinders"));
}

TEST_CASE("The table says that the parts add up only if they do") {
  Result result = decomposition(2);
  CHECK_THAT(written(write_table, result), Contains("add up to total"));
  result.rows[4].mean += 0.01;
  CHECK_THAT(written(write_table, result), !Contains("add up to total"));
}
