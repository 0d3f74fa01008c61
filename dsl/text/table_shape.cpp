#include "dsl/text/table_shape.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "dsl/text/cells.hpp"
#include "dsl/text/vector_of.hpp"

namespace foodweb {
namespace {

constexpr std::size_t sample_size = 80;

struct Line {
  Row cells;
  std::size_t offset = 0;
  bool after_gap = false;
};

bool is_number(const Cell& cell) { return read_numeral(cell.text).has_value(); }

/// The top of the file, read with one separator.
class Reading {
 public:
  Reading(std::string_view text, char separator) : shape{separator} {
    bool gap = false;
    for (std::size_t offset = 0; offset < text.size() && lines_.size() < sample_size;) {
      const std::size_t start = offset;
      Row row = read_row(text, offset, separator);
      const bool after_gap = std::exchange(gap, is_blank(row));
      if (!gap) lines_.push_back({std::move(row), start, after_gap});
    }
    if (lines_.empty()) return;
    study_body();
    find_header();
  }

  TableShape shape;
  std::size_t cells = 0;    // in a typical row of data
  std::size_t columns = 0;  // the same, without padding
  bool fits = false;        // there are numbers, and a header that goes with them
  bool numbered = false;    // the first cells count 1, 2, 3, ...

 private:
  /// The lower half of the sample is taken to be data.
  void study_body() {
    const auto body = std::span(lines_).subspan(lines_.size() / 2);
    const auto median = [&](const auto& of) {
      auto values = vector_of(body, [&](const Line& line) -> std::size_t { return of(line.cells); });
      std::ranges::sort(values);
      return values[values.size() / 2];
    };
    cells = median([](const Row& row) { return row.size(); });
    columns = median(width);
    for (std::size_t k = 0; k < columns; ++k) {
      if (median([&](const Row& row) { return k < row.size() && is_number(row[k]) ? 1U : 0U; }) == 1)
        numeric_.push_back(k);
    }
  }

  [[nodiscard]] bool is_data(const Row& row) const {
    const auto holds_value = [&](std::size_t k) {
      return k < row.size() && (is_number(row[k]) || is_missing(row[k].text));
    };
    const auto is_filled = [&](std::size_t k) { return !row[k].text.empty(); };
    return std::ranges::all_of(numeric_, holds_value) && std::ranges::any_of(numeric_, is_filled);
  }

  /// A title above the header shows by having another number of cells, a '#' in front, or an empty row below it.
  void find_header() {
    auto data = std::ranges::find_if(lines_, [&](const Line& line) { return is_data(line.cells); });
    if (data == lines_.end()) data = lines_.begin() + 1;
    shape.header = lines_[0].offset;
    shape.has_header = data != lines_.begin();
    if (!shape.has_header) return;
    const Line* header = &*(data - 1);
    const Line* full = nullptr;
    for (auto line = lines_.begin(); line != data && columns > 1; ++line) {
      const Row& row = line->cells;
      const bool is_full =
          (row.size() == cells || width(row) == columns) && width(row) > 1 && !row[0].text.starts_with('#');
      if (is_full && (full == nullptr || line->after_gap)) full = &*line;
    }
    if (full != nullptr) header = full;
    shape.header = header->offset;

    const auto rows = std::span(lines_).subspan(static_cast<std::size_t>(header - lines_.data()) + 1);
    numbered = rows.size() > 1;
    bool named = true;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const Cell& first = rows[k].cells[0];
      numbered = numbered && first.text == std::to_string(k + 1);
      named = named && (first.quoted || !is_number(first));
    }
    // With commas, an extra cell may be the second half of a decimal.
    shape.row_names = width(header->cells) + 1 == columns && (named || (numbered && shape.separator != ','));
    fits = !numeric_.empty() && (width(header->cells) >= columns || shape.row_names);
  }

  std::vector<Line> lines_;
  std::vector<std::size_t> numeric_;  // the columns that hold numbers
};

}  // namespace

TableShape find_table_shape(std::string_view text) {
  const std::vector<Reading> readings{{text, '\t'}, {text, ';'}, {text, ','}, {text, ' '}};
  for (const Reading& reading : readings) {
    if (reading.fits && reading.columns > 1) return reading.shape;
  }
  for (const Reading& reading : readings) {
    if (reading.fits && reading.cells > 1 && reading.shape.separator != ' ') return reading.shape;
  }
  const Reading one_column(text, no_separator);
  TableShape shape = one_column.shape;
  shape.doubtful = readings[2].columns == 2 && readings[2].numbered;
  const std::string_view header = text.substr(shape.header, text.find('\n', shape.header) - shape.header);
  if (one_column.fits && header.find_first_of("\t;,") == std::string_view::npos) return shape;
  // Something is wrong with the table. The likeliest separator gives the most useful message.
  for (const Reading& reading : readings) {
    if (reading.cells > 1 && reading.shape.separator != ' ') return reading.shape;
  }
  return one_column.fits ? shape : readings[2].shape;
}

}  // namespace foodweb
