// Splits the rows of a table into cells, and reads their numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace foodweb {

/// One cell of a table, without its quotation marks and the spaces round it.
struct Cell {
  enum class Fault { none, never_closed, text_after_quote };
  std::string text;
  std::size_t offset = 0;  // in the file
  bool quoted = false;
  Fault fault = Fault::none;
};
using Row = std::vector<Cell>;

/// For a table of one column.
inline constexpr char no_separator = '\0';

/// Reads the row that starts at `offset`, and moves that to the next. A separator of ' ' means any run of spaces.
/// Stops adding cells at one past limits::columns.
Row read_row(std::string_view text, std::size_t& offset, char separator);

/// Without the empty cells that a spreadsheet pads a row with.
std::size_t width(const Row& row);
bool is_blank(const Row& row);
/// Whether it is empty, or one of the words for a missing value.
bool is_missing(std::string_view text);

/// Without the spaces, of any kind, at its ends.
std::string_view trim(std::string_view text);

/// A cell as a number, and what it shows of the table's decimal mark.
struct Numeral {
  double value = 0;
  char mark = 0;           // '.', ',' or none
  bool ambiguous = false;  // as "1,234" is
};
std::optional<Numeral> read_numeral(std::string_view text);

}  // namespace foodweb
