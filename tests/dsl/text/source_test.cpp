#include "dsl/text/decode.hpp"
#include "tests/dsl/model.hpp"

using namespace foodweb;
using namespace std::string_literals;

namespace {

template <class Text>
std::string bytes_of(const Text& text, bool big_endian) {
  constexpr std::size_t width = sizeof(text[0]);
  std::string bytes;
  for (const char32_t unit : text) {
    for (std::size_t k = 0; k < width; ++k) bytes += static_cast<char>(unit >> 8 * (big_endian ? width - 1 - k : k));
  }
  return bytes;
}

}  // namespace

TEST_CASE("every common encoding and line end gives the same text") {
  const std::string clean = "a = σ 🦊\nb\n";
  CHECK(decode("f", "\uFEFFa = σ 🦊\r\nb\r\n").text == clean);
  CHECK(decode("f", "a = σ 🦊\rb\r\x1A").text == clean);
  for (const bool big_endian : {false, true}) {
    CHECK(decode("f", bytes_of(u"\uFEFFa = σ 🦊\r\nb\r\n"s, big_endian)).text == clean);
    CHECK(decode("f", bytes_of(u"a = σ 🦊\nb\n"s, big_endian)).text == clean);
    CHECK(decode("f", bytes_of(U"\uFEFFa = σ 🦊\nb\n"s, big_endian)).text == clean);
  }
  CHECK(decode("f", "\x93\xE9t\xE9\x94\xA0\x96 \xB5").text == "“été”\u00A0– µ");
}

TEST_CASE("what is not text is refused, with the place") {
  CHECK_THROWS_WITH(decode("f", "σ = é\nab\xE9"), Contains("f:2:3: error: the text is damaged"));
  CHECK_THROWS_WITH(decode("f", "\xFF\xFEx\0\x00\xD8"s), Contains("damaged"));
  CHECK_THROWS_WITH(decode("f", "abcdef\0"s), Contains("not plain text"));
  CHECK_THROWS_WITH(decode("f.xlsx", "PK\x03\x04"), Contains("spreadsheet"));
  CHECK_THROWS_WITH(read_source(FOODWEB_SOURCE_DIR "/absent.fw"), Contains("cannot read"));
  CHECK_THROWS_WITH(read_source(FOODWEB_SOURCE_DIR), Contains("cannot read"));
}

TEST_CASE("a message shows its line with a caret under the place") {
  CHECK(describe_at({"f", "one\nσ\t= two\n"}, {2, 5, 3}, "error", "bad", "Mend it.") ==
        "f:2:5: error: bad\n    2 | σ = two\n      |     ^~~\n  Mend it.");
  CHECK(describe_at({"f", ""}, {}, "warning", "odd") == "warning: odd");
  const std::string cut =
      describe_at({"f", std::string(5000, 'a') + "X" + std::string(5000, 'a')}, {1, 5001, 1}, "error", "bad");
  CHECK(cut.size() < 400);
  CHECK(cut.find('X') - cut.find('|') == cut.find('^') - cut.rfind('|'));
}

TEST_CASE("a suggestion is made only for a likely slip") {
  CHECK(did_you_mean("mortaltiy", {"growth", "mortality"}) == "Did you mean 'mortality'?");
  CHECK(did_you_mean("n", {"M", "N"}) == "Did you mean 'N'?");
  CHECK(did_you_mean("recruit", {"recruitment"}) == "Did you mean 'recruitment'?");
  CHECK(did_you_mean("x", {"y"}).empty());
  CHECK(did_you_mean("height", {"growth"}).empty());
}
