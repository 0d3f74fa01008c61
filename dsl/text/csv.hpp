#pragma once

#include <string>
#include <vector>

#include "dsl/text/source.hpp"

namespace foodweb {

/// A table of numbers with a header, as Excel or R saves it. Every member throws InputError with the row and the
/// column.
class Csv {
 public:
  explicit Csv(Source source);

  /// The headers, without a column of R's row names.
  [[nodiscard]] std::vector<std::string> columns() const;
  /// A column by its header; another letter case will do if only one header matches.
  [[nodiscard]] std::vector<double> numbers(const std::string& column) const;

 private:
  Source source_;
};

}  // namespace foodweb
