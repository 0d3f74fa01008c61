#include <bit>
#include <nlohmann/json.hpp>

#include "tests/output/samples.hpp"
#include "tests/output/scratch.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace samples;
using nlohmann::json;

namespace {

Result read(const std::string& text) { return read_json({"r.json", text}); }
json as_json(const Result& result) { return json::parse(written(write_json, result)); }
Result stored(const std::string& name) {
  return read(content_of(FOODWEB_SOURCE_DIR "/tests/output/formats/version-1/" + name + ".json"));
}

}  // namespace

TEST_CASE("JSON has the keys that scripts rely on") {
  const json root = as_json(decomposition(2));
  CHECK(root["format_version"] == 1);
  CHECK(root["results"][0] == json{{"species", "N[1]"},
                                   {"term", "invader"},
                                   {"mean", 0.1493},
                                   {"sd", 0.012},
                                   {"se", 0.0005},
                                   {"replicates", 500}});
  CHECK(root["verdicts"][0]["verdict"] == "can invade");
  CHECK(root["verdicts"][1]["verdict"] == "cannot invade");
  CHECK(root["warnings"].size() == 1);
  CHECK(root["notes"][0] == "P dies out without N[1].");
  CHECK(root["parameters"]["σ"] == 0.55);
  CHECK(root["options"]["hold"] == "reset");
  CHECK(root["seed"] == 1);
  CHECK(root["method"] == "resimulate");

  const json graph = as_json(assembly(1));
  CHECK(graph["communities"] ==
        json::parse(R"([{"members": [], "rates": {"N[1]": 0.25}}, {"members": ["N[1]"], "rates": {"N[1]": 0}}])"));
  CHECK(graph["edges"] == json::parse("[[0, 1]]"));
  CHECK(graph["acyclic"] == true);
  CHECK(graph["verdict"] == "permanent");
  CHECK(as_json(series(1, 2, 1))["results"][0] == json{{"replicate", 1}, {"t", 0}, {"N[1]", 1}});
}

TEST_CASE("Every kind of result comes back from JSON and gives the same outputs") {
  for (const auto& [kind, result, options] : gallery()) {
    if (kind.ends_with("-20") || kind == "assembly-8") continue;
    INFO(kind);
    const std::string text = written(write_json, result);
    Result back = read(text);
    back.kind = result.kind;  // not stored: `plot` asks the command that made the result
    CHECK(written(write_json, back) == text);
    CHECK(written(write_csv, back) == written(write_csv, result));
    CHECK(drawn(back, options, write_report) == drawn(result, options, write_report));
  }
}

TEST_CASE("JSON keeps every number to the bit") {
  Result result;
  result.varied = {"mean"};
  result.each = true;
  result.provenance.seed = UINT64_MAX;
  std::vector<double> values = {-0.0, HUGE_VAL, -HUGE_VAL, 5e-324, 1.7976931348623157e308, 9007199254740993.0, -3};
  std::mt19937_64 random(1);
  while (values.size() < 500) {
    if (const auto value = std::bit_cast<double>(random()); !std::isnan(value)) values.push_back(value);
  }
  for (const double value : values) result.rows.push_back({{-value}, "A", "x", value, missing, 0, 1, 9});
  const Result back = read(written(write_json, result));
  REQUIRE(back.rows.size() == values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    CHECK(std::bit_cast<std::uint64_t>(back.rows[i].mean) == std::bit_cast<std::uint64_t>(values[i]));
    CHECK(back.rows[i].point == std::vector{-values[i]});
  }
  CHECK(std::isnan(back.rows[0].sd));
  CHECK(back.rows[0].replicate == 9);
  CHECK(back.provenance.seed == UINT64_MAX);
}

TEST_CASE("JSON keeps text, and stays valid when the text is not UTF-8") {
  Result result;
  result.citation = hostile + std::string("\0\r\t\x7f", 4) + "σ🐌";
  result.provenance.model_path = "caf\xe9.fw";
  const Result back = read(written(write_json, result));
  CHECK(back.citation == result.citation);
  CHECK(back.provenance.model_path == "caf\uFFFD.fw");
}

TEST_CASE("JSON may have its keys sorted, and keys that we do not know") {
  json root = as_json(series(2, 3, 2));
  root["from_a_later_release"] = 1;
  CHECK(written(write_csv, read(root.dump())) == written(write_csv, series(2, 3, 2)));
}

TEST_CASE("Damaged or newer JSON is refused with the cause") {
  const auto [result, pointer, value, message] = GENERATE(table<Result, std::string, json, std::string>(
      {{decomposition(2), "/format_version", 2, "newer foodweb"},
       {decomposition(2), "/results/0/mean", "big", "'mean' should hold numbers"},
       {decomposition(2), "/results/1", 4, "'results' should hold a list of objects"},
       {decomposition(2), "/results/1", json::object(), "'species' is missing"},
       {decomposition(2), "/verdicts/0/verdict", "yes", "three verdicts"},
       {decomposition(2), "/varied/0", "x", "'x' is missing"},
       {decomposition(2), "/steps", -1, "'steps' should"},
       {decomposition(2), "/errors/0", "more", "'message_order' should"},
       {decomposition(2), "/web/links/0/prey", 99, "'links' should"},
       {assembly(2), "/edges/0/1", 99, "'edges' should"},
       {series(2, 3, 1), "/results/1/t", 7, "each replicate and time"},
       {series(2, 3, 1), "/series/times/3", 3, "each replicate and time"}}));
  json root = as_json(result);
  root[json::json_pointer(pointer)] = value;
  CHECK_THROWS_AS(read(root.dump()), InputError);
  CHECK_THROWS_WITH(read(root.dump()), Contains("r.json") && Contains(message));
}

TEST_CASE("What is not JSON, or is cut short, is refused") {
  CHECK_THROWS_WITH(read("{\n  oops"), StartsWith("r.json:2:3: error: this is not valid JSON"));
  CHECK_THROWS_WITH(read("[1]"), Contains("'format_version' is missing"));
  CHECK_THROWS_WITH(read("[1e999]"), Contains("too large"));
  CHECK_THROWS_WITH(read(std::string(100000, '[')), Contains("nested too deeply"));
  const std::string text = written(write_json, decomposition(2));
  for (std::size_t length = 0; length + 2 < text.size(); length += 37)
    CHECK_THROWS_AS(read(text.substr(0, length)), InputError);
}

// These files are never written again: every release must open them.
TEST_CASE("Files of format version 1 open") {
  const Result swept = stored("sweep");
  CHECK(swept.varied == std::vector<std::string>{"omega"});
  CHECK(swept.rows.at(0).mean == Approx(-0.07));
  CHECK(swept.rows.back().replicates == 0);
  CHECK(swept.verdicts.at(0).kind == Verdict::Kind::cannot_invade);
  CHECK(swept.messages.at(1).level == Message::Level::warning);
  CHECK(swept.provenance.data.at("rain.csv:mm") == std::vector{1.5, 0.0});
  CHECK(stored("simulate").series->replicates.at(1).values.size() == 6);
  CHECK(stored("assemble").invasion_graph->must_invade.at("N[1]") == std::vector<std::size_t>{2});
  CHECK(stored("search").search->history.at(1) == 640);
}
