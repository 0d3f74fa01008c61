// The protocol by which the R and Python packages run the program.
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

Finished request(const Sandbox& box, const std::string& fields) {
  box.write("request.json", R"({"protocol": 1, )" + fields + "}");
  return box.foodweb("--stdio <request.json");
}

}  // namespace

TEST_CASE("a request gives the command line's bytes, and the JSON result as well") {
  const Sandbox box;
  const Finished run = request(box, R"("command": "invade", "input": "lottery.fw", "result": "r.json",
      "options": [["replicates", "2"], ["steps", "5000"], ["each"], ["format", "csv"], ["title", "--help"]])");
  const std::string words = "invade lottery.fw --replicates 2 --steps 5000 --each --format ";
  CHECK(run.status == 0);
  CHECK(run.out == box.foodweb(words + "csv").out);
  CHECK(box.read("r.json") == box.foodweb(words + "json").out);
  CHECK_THAT(run.err, StartsWith(R"({"level":"note","text":"using )"));
}

TEST_CASE("a request may hold the model, and a value too long for a command line") {
  std::string ones = "1";
  for (int k = 1; k < 100'000; ++k) ones += ",1";
  const Finished run =
      request(Sandbox(), R"json("command": "simulate", "text": "param v = [1]; species N { initial = sum(v) }",
                                "options": [["steps", "1"], ["set", "v=[)json" +
                             ones + R"(]"]])");
  CHECK(Table(run.out).column("N").at(0) == 100'000);
}

TEST_CASE("a bad request gets one error in JSON, status 2 and no result") {
  const auto [fields, cause] = GENERATE(table<std::string, std::string>({
      {R"("command": "invade", "text": "species N { initial = x }")", "model.fw:1:23"},
      {R"("command": "invade", "input": "lottery", "options": [["reps", "2"]])", "Did you mean '--replicates'"},
      {R"("command": "invade", "input": "lottery", "options": [["each", "1"]])", "--each takes no value"},
      {R"("command": "invade", "input": "lottery", "options": [["seed"]])", "--seed needs a value"},
      {R"("command": "invade", "input": "lottery", "options": [["seed", 1]])", "needs a request in JSON"},
      {R"("command": "check", "input": "lottery.fw\u0000x")", "holds a null character"},
      {R"("command": "check", "protocol": 2)", "speaks protocol 1, and its caller 2"},
      {R"("command": )", "needs a request in JSON"},
  }));
  const Sandbox box;
  const Finished run = request(box, R"("result": "r.json", )" + fields);
  CHECK(run.status == 2);
  CHECK_THAT(run.err, StartsWith(R"({"level":"error","text":")") && Contains(cause));
  CHECK(run.err.find('\n') == run.err.size() - 1);
  CHECK_FALSE(box.has("r.json"));
}
