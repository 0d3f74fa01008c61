#include "tests/output/samples.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace samples;

TEST_CASE("CSV is the tidy table at full precision") {
  Result result;
  result.rows = {{{}, "C1", "invader", 0.1 + 0.2, 1e-300, missing, 500},
                 {{}, "A[1,2]", "total", -0.5, HUGE_VAL, -HUGE_VAL, 0}};
  CHECK(written(write_csv, result) ==
        "species,term,mean,sd,se,replicates\n"
        "C1,invader,0.30000000000000004,1e-300,NA,500\n"
        "\"A[1,2]\",total,-0.5,Inf,-Inf,0\n");
}

TEST_CASE("Varied parameters and the replicate come first in CSV, under headers of their own") {
  Result result;
  result.varied = {"sd", "A[1,2]"};
  result.each = true;
  result.rows = {{{-1, 2.5}, "C1", "invader", 3, missing, missing, 1, 7}};
  CHECK(written(write_csv, result) ==
        "sd.1,\"A[1,2]\",replicate,species,term,mean,sd,se,replicates\n-1,2.5,7,C1,invader,3,NA,NA,1\n");
}

TEST_CASE("No text in CSV becomes a formula") {
  const auto [text, cell] = GENERATE(table<std::string, std::string>({{"=1+1", "'=1+1"},
                                                                      {"+x", "'+x"},
                                                                      {"-x", "'-x"},
                                                                      {"@SUM(A1)", "'@SUM(A1)"},
                                                                      {" \t=x", "\"' \t=x\""},
                                                                      {"\r=x", "␍=x"},
                                                                      {"=\"a\",b", "\"'=\"\"a\"\",b\""}}));
  Result result;
  result.rows = {{{}, "C1", text, -1, 0, 0, 1}};
  CHECK_THAT(written(write_csv, result), EndsWith("\nC1," + cell + ",-1,0,0,1\n"));
}

TEST_CASE("A time series in CSV has a row for each replicate and time") {
  Result result;
  result.series = {{"R", "replicate"}, {0, 0.5}, {{1, {1, 2, 3, 4}}, {3, {5, 6, 7, missing}}}};
  CHECK(written(write_csv, result) == "replicate,t,R,replicate.1\n1,0,1,2\n1,0.5,3,4\n3,0,5,6\n3,0.5,7,NA\n");
}
