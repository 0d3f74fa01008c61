#include "dsl/text/decode.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "dsl/text/diagnostic.hpp"

namespace foodweb {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;

char32_t byte_at(std::string_view bytes, std::size_t position) { return static_cast<unsigned char>(bytes[position]); }
bool is_scalar(char32_t c) { return c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF); }

/// Takes one UTF-8 character from the front, or else one byte.
std::optional<char32_t> take_utf8(std::string_view& bytes) {
  const std::string_view start = bytes;
  char32_t c = byte_at(start, 0);
  bytes.remove_prefix(1);
  if (c < 0x80) return c;
  const std::size_t length = c >= 0xF0 ? 4 : c >= 0xE0 ? 3 : 2;
  if (c < 0xC2 || c > 0xF4 || start.size() < length) return std::nullopt;
  c &= 0x7FU >> length;
  for (std::size_t k = 1; k < length; ++k) {
    if ((byte_at(start, k) & 0xC0U) != 0x80) return std::nullopt;
    c = c << 6U | (byte_at(start, k) & 0x3FU);
  }
  if (!is_scalar(c) || (length == 3 && c < 0x800) || (length == 4 && c < 0x10000)) return std::nullopt;
  bytes.remove_prefix(length - 1);
  return c;
}

void append_utf8(std::string& text, char32_t c) {
  const unsigned more = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? c : 0xFF80U >> more | c >> 6 * more);
  for (unsigned k = more; k-- > 0;) text += static_cast<char>(0x80U | (c >> 6 * k & 0x3FU));
}

char32_t from_windows_1252(char32_t byte) {
  constexpr auto from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ"sv;
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

struct Encoding {
  std::string_view mark;
  std::size_t width = 1;
  bool big_endian = false;
  bool windows_1252 = false;
};

Encoding detect(std::string_view bytes) {
  for (const Encoding& marked : {Encoding{"\xFF\xFE\0\0"sv, 4}, Encoding{"\0\0\xFE\xFF"sv, 4, true},
                                 Encoding{"\xFF\xFE", 2}, Encoding{"\xFE\xFF", 2, true}, Encoding{"\xEF\xBB\xBF"}}) {
    if (bytes.starts_with(marked.mark)) return marked;
  }
  // Without a mark, UTF-16 shows by the zero in every other byte of its ASCII characters.
  std::size_t zeros[2] = {0, 0};
  for (std::size_t k = 0; k < bytes.size(); ++k) zeros[k % 2] += bytes[k] == 0 ? 1U : 0U;
  const auto [few, many] = std::minmax(zeros[0], zeros[1]);
  if (many > bytes.size() / 4 && few <= many / 8) return {"", 2, zeros[0] > zeros[1]};

  // Windows-1252 is seldom valid UTF-8 by chance. A file that mostly is valid is damaged UTF-8, and is refused.
  std::size_t valid = 0;
  std::size_t invalid = 0;
  while (!bytes.empty()) {
    const auto c = take_utf8(bytes);
    if (!c || *c >= 0x80) ++(c ? valid : invalid);
  }
  return {"", 1, false, invalid > valid};
}

std::optional<char32_t> take_unit(std::string_view& bytes, const Encoding& encoding) {
  if (bytes.size() < encoding.width) return std::nullopt;
  char32_t unit = 0;
  for (std::size_t k = 0; k < encoding.width; ++k) {
    unit = unit << 8U | byte_at(bytes, encoding.big_endian ? k : encoding.width - 1 - k);
  }
  bytes.remove_prefix(encoding.width);
  return unit;
}

std::optional<char32_t> take(std::string_view& bytes, const Encoding& encoding) {
  if (encoding.width == 1 && !encoding.windows_1252) return take_utf8(bytes);
  const auto unit = take_unit(bytes, encoding);
  if (!unit) return std::nullopt;
  if (encoding.windows_1252) return from_windows_1252(*unit);
  if (is_scalar(*unit)) return unit;
  const auto low = take_unit(bytes, encoding);
  if (encoding.width != 2 || *unit >= 0xDC00 || !low || *low < 0xDC00 || *low > 0xDFFF) return std::nullopt;
  return 0x10000 + ((*unit - 0xD800) << 10U) + (*low - 0xDC00);
}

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
    const auto c = take(bytes, encoding);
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
  while (!text.empty()) characters += take_utf8(text).value_or(replacement);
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
    const char32_t c = take_utf8(text).value_or(replacement);
    const bool dash = (c >= 0x2010 && c <= 0x2014) || c == 0x2212 || c == 0xFE63 || c == 0xFF0D;
    append_utf8(plain, dash ? '-' : c);
  }
  double value = 0;
  const auto result = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (result.ec != std::errc() || result.ptr != plain.data() + plain.size() || !std::isfinite(value)) return {};
  return value;
}

std::string show_number(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  return fmt::format("{:.15g}", value);
}

}  // namespace foodweb
