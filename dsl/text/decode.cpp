#include "dsl/text/decode.hpp"

#include <fast_float/fast_float.h>
#include <algorithm>
#include <boost/endian/arithmetic.hpp>
#include <boost/locale/utf.hpp>
#include <cmath>
#include <span>

#include "dsl/text/diagnostic.hpp"

namespace foodweb {
namespace {

using namespace std::string_view_literals;
namespace utf = boost::locale::utf;

constexpr char32_t replacement = 0xFFFD;

/// Takes one character from the front, or else one byte. `Stored` is a code unit in the file's byte order.
template <class Unit, class Stored = Unit>
std::optional<char32_t> take_utf(std::string_view& bytes) {
  const std::span units(reinterpret_cast<const Stored*>(bytes.data()), bytes.size() / sizeof(Stored));
  auto next = units.begin();
  const char32_t c = utf::utf_traits<Unit>::decode(next, units.end());
  const bool valid = utf::is_valid_codepoint(c);
  bytes.remove_prefix(valid ? static_cast<std::size_t>(next - units.begin()) * sizeof(Stored) : 1);
  return valid ? std::optional(c) : std::nullopt;
}

/// By a table, as iconv needs a module for it that a machine may lack.
std::optional<char32_t> take_windows_1252(std::string_view& bytes) {
  constexpr auto from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ"sv;
  const char32_t byte = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

struct Encoding {
  std::string_view mark;
  std::optional<char32_t> (*take)(std::string_view&);
};

Encoding detect(std::string_view bytes) {
  using namespace boost::endian;
  constexpr Encoding little_utf16{"\xFF\xFE", take_utf<char16_t, little_uint16_t>};
  constexpr Encoding big_utf16{"\xFE\xFF", take_utf<char16_t, big_uint16_t>};
  for (const Encoding& marked : {Encoding{"\xFF\xFE\0\0"sv, take_utf<char32_t, little_uint32_t>},
                                 Encoding{"\0\0\xFE\xFF"sv, take_utf<char32_t, big_uint32_t>}, little_utf16, big_utf16,
                                 Encoding{"\xEF\xBB\xBF", take_utf<char>}}) {
    if (bytes.starts_with(marked.mark)) return marked;
  }
  // Without a mark, UTF-16 shows by the zero in every other byte of its ASCII characters.
  std::size_t zeros[2] = {0, 0};
  for (std::size_t k = 0; k < bytes.size(); ++k) zeros[k % 2] += bytes[k] == 0 ? 1U : 0U;
  const auto [few, many] = std::minmax(zeros[0], zeros[1]);
  if (many > bytes.size() / 4 && few <= many / 8) return {"", zeros[0] > zeros[1] ? big_utf16.take : little_utf16.take};

  // Windows-1252 is seldom valid UTF-8 by chance. A file that mostly is valid is damaged UTF-8, and is refused.
  std::size_t valid = 0;
  std::size_t invalid = 0;
  while (!bytes.empty()) {
    const auto c = take_utf<char>(bytes);
    if (!c || *c >= 0x80) ++(c ? valid : invalid);
  }
  return {"", invalid > valid ? take_windows_1252 : take_utf<char>};
}

void append_utf8(std::string& text, char32_t c) { utf::utf_traits<char>::encode(c, std::back_inserter(text)); }

}  // namespace

Source decode(std::string name, std::string_view bytes) {
  Source source{std::move(name), {}};
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0") || bytes.starts_with("{\\rtf")) {
    Diagnostic(say::office_file, {}, source.name).raise(source);
  }
  const Encoding encoding = detect(bytes);
  bytes.remove_prefix(encoding.mark.size());
  source.text.reserve(bytes.size());
  Span place{1, 1, 1};
  for (char32_t previous = 0; !bytes.empty();) {
    const auto c = encoding.take(bytes);
    if (!c || *c == 0) Diagnostic(c ? say::binary_file : say::bad_encoding, place).raise(source);
    const bool second_half_of_crlf = previous == '\r' && *c == '\n';
    const bool dos_end_mark = *c == 0x1A && bytes.empty();
    previous = *c;
    if (second_half_of_crlf || dos_end_mark || *c == 0xFEFF) continue;
    const bool ends_line = *c == '\n' || *c == '\r' || *c == 0x85 || *c == 0x2028 || *c == 0x2029;
    append_utf8(source.text, ends_line ? '\n' : *c);
    place = ends_line ? Span{place.line + 1, 1, 1} : Span{place.line, place.column + 1, 1};
  }
  return source;
}

std::u32string to_characters(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) characters += take_utf<char>(text).value_or(replacement);
  return characters;
}

std::string to_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t c : characters) append_utf8(text, c);
  return text;
}

std::u32string lower_case(std::string_view text) {
  std::u32string characters = to_characters(text);
  for (char32_t& c : characters) {
    if ((c >= 'A' && c <= 'Z') || (c >= U'À' && c <= U'Þ' && c != U'×') || (c >= 0x391 && c <= 0x3A9) ||
        (c >= 0x410 && c <= 0x42F))
      c += 'a' - 'A';
    if (c == 0xB5) c = 0x3BC;  // the micro sign looks like mu
  }
  return characters;
}

std::optional<double> read_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string plain;
  while (!text.empty()) {
    const char32_t c = take_utf<char>(text).value_or(replacement);
    const bool dash = (c >= 0x2010 && c <= 0x2014) || c == 0x2212 || c == 0xFE63 || c == 0xFF0D;
    append_utf8(plain, dash ? '-' : c);
  }
  double value = 0;
  const auto result = fast_float::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (result.ec != std::errc() || result.ptr != plain.data() + plain.size() || !std::isfinite(value)) return {};
  const bool has_underflowed = value == 0 && plain.find_first_of("123456789") < plain.find_first_of("eE");
  if (has_underflowed) return {};
  return value;
}

std::string show_number(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  return fmt::format("{:.15g}", value);
}

}  // namespace foodweb
