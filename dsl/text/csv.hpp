// A table of numbers with a header, as Excel or R saves it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/text/source.hpp"

namespace foodweb {

struct Cell;

/// Every member throws InputError with the row and the column.
class Csv {
 public:
  explicit Csv(Source source);

  /// The headers, without a column of R's row names.
  [[nodiscard]] std::vector<std::string> columns() const;
  /// A column by its header; another letter case will do if only one header matches.
  [[nodiscard]] std::vector<double> numbers(const std::string& column) const;
  /// The same, for a column in which each number must be above the one before.
  [[nodiscard]] std::vector<double> rising_numbers(const std::string& column) const;
  [[nodiscard]] bool has_column(const std::string& column) const;
  /// Whether any cell under that header is a number.
  [[nodiscard]] bool has_numbers(const std::string& column) const;
  [[nodiscard]] const std::string& name() const { return source_.name; }

 private:
  /// The use of a point or a comma in a column's numbers.
  struct Mark {
    std::optional<std::size_t> first_row;
    bool certain = false;  // in some row it cannot be a mark between thousands
  };
  struct Column {
    std::string header;
    std::size_t position = 0;
    std::vector<double> values;  // NaN for what is no number
    Mark point;
    Mark comma;
  };

  static void add_cell(Column& column, const Cell& cell);
  [[nodiscard]] Cell cell_at(std::size_t row, std::size_t position) const;
  [[nodiscard]] std::vector<const Column*> matches(const std::string& header) const;
  /// In a table of one column, text in the first row passes for the header, and the true header for a title.
  [[nodiscard]] std::optional<Cell> text_below_title(const std::string& header) const;
  [[nodiscard]] const Column& checked(const std::string& header) const;
  void check_decimal_mark(const Column& column) const;

  Source source_;
  char separator_ = ',';
  std::size_t header_ = 0;  // where it starts in the text
  std::vector<Column> columns_;
  std::vector<std::size_t> rows_;  // where each starts in the text
};

}  // namespace foodweb
