// Paragraphs, conclusions and tables, as both the terminal and the report show them.
#pragma once

#include <iosfwd>
#include <string>
#include <variant>
#include <vector>

#include "framework/results/result.hpp"

// Words and tables for people, which the terminal and the report each lay out in their own way.
namespace foodweb::output {

struct Paragraph {
  std::string text;
};

/// A conclusion, with the lines that support it.
struct Finding {
  enum class Tone { yes, no, unsure };
  Tone tone = Tone::unsure;
  std::string text;
  std::vector<std::string> details;
};

/// Text to be copied as it stands.
struct Listing {
  std::string text;
};

struct Table {
  struct Column {
    std::string heading;
    bool numeric = false;
  };
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;  // an empty one separates groups
};

using Block = std::variant<Paragraph, Finding, Listing, Table>;
using Document = std::vector<Block>;

void write_text(std::ostream& out, const Document& document);

/// One line on what was asked of which web.
std::string headline(const Result& result);
/// The answer in words.
Document findings(const Result& result);
/// The numbers, and how they were made. A time series of more than `most_times` rows is shown by its two ends.
Document evidence(const Result& result, std::size_t most_times);

}  // namespace foodweb::output
