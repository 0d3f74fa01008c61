#include "dsl/text/cells.hpp"

#include <algorithm>
#include <array>

#include "dsl/text/decode.hpp"
#include "dsl/text/limits.hpp"

namespace foodweb {
namespace {

constexpr std::array<std::string_view, 8> spaces{" ", "\t", "\u00A0", "\u2007", "\u2009", "\u200B", "\u202F", "\u3000"};

/// From just after the opening quotation mark to just after the closing one. Two together stand for one.
void read_quoted(std::string_view text, std::size_t& offset, Cell& cell) {
  while (true) {
    const std::size_t quote = text.find('"', offset);
    if (quote == std::string_view::npos) {
      cell.fault = Cell::Fault::never_closed;
      offset = text.size();
      return;
    }
    cell.text += text.substr(offset, quote - offset);
    offset = quote + 1;
    if (!text.substr(offset).starts_with('"')) return;
    cell.text += text[offset++];
  }
}

}  // namespace

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::size_t width(const Row& row) {
  const auto last = std::find_if(row.rbegin(), row.rend(), [](const Cell& cell) { return !cell.text.empty(); });
  return static_cast<std::size_t>(row.rend() - last);
}

bool is_blank(const Row& row) { return width(row) == 0; }

bool is_missing(std::string_view text) {
  const std::u32string word = lower_case(text);
  return word.empty() || word == U"na" || word == U"nan" || word == U"n/a" || word == U"#n/a" || word == U"null";
}

Row read_row(std::string_view text, std::size_t& offset, char separator) {
  const auto take_plain = [&] {
    const std::size_t start = offset;
    while (offset < text.size() && text[offset] != separator && text[offset] != '\n') ++offset;
    return trim(text.substr(start, offset - start));
  };
  Row cells;
  for (bool more = true; more;) {
    while (offset < text.size() && (text[offset] == ' ' || (text[offset] == '\t' && separator != '\t'))) ++offset;
    Cell cell{{}, offset, text.substr(offset).starts_with('"')};
    if (cell.quoted) {
      read_quoted(text, ++offset, cell);
      cell.text = std::string(trim(cell.text));
      if (!take_plain().empty()) cell.fault = Cell::Fault::text_after_quote;
    } else {
      cell.text = take_plain();
    }
    if (cells.size() <= limits::columns) cells.push_back(std::move(cell));
    more = offset < text.size() && text[offset] != '\n';
    if (offset < text.size()) ++offset;
  }
  return cells;
}

std::optional<Numeral> read_numeral(std::string_view text) {
  std::string plain(text);
  Numeral numeral;
  if (const std::size_t mark = plain.find_first_of(".,"); mark != std::string::npos) {
    numeral.mark = plain[mark];
    plain[mark] = '.';
    const std::size_t first = plain.find_first_of("0123456789");
    const bool three_follow =
        plain.size() == mark + 4 && plain.find_first_not_of("0123456789", mark + 1) == std::string::npos;
    numeral.ambiguous = three_follow && first < mark && mark - first <= 3 && plain[first] != '0';
  }
  const auto value = read_number(plain);
  if (!value) return std::nullopt;
  numeral.value = *value;
  return numeral;
}

}  // namespace foodweb
