#include <algorithm>
#include <ostream>
#include <sstream>

#include "framework/output/output.hpp"
#include "framework/output/text/document.hpp"
#include "framework/output/text/strings.hpp"

namespace foodweb {
namespace output {
namespace {

constexpr std::size_t line_width = 100;

void write_wrapped(std::ostream& out, const std::string& text, std::size_t indent, std::size_t hanging) {
  std::istringstream words(printable(text));
  std::size_t column = 0;
  for (std::string word; words >> word;) {
    const std::size_t width = display_width(word);
    if (column > 0 && column + 1 + width > line_width) {
      out << '\n';
      column = 0;
      indent = hanging;
    }
    const std::size_t gap = column == 0 ? indent : 1;
    out << std::string(gap, ' ') << word;
    column += gap + width;
  }
  out << '\n';
}

void write_block(std::ostream& out, const Paragraph& paragraph) { write_wrapped(out, paragraph.text, 0, 0); }

void write_block(std::ostream& out, const Finding& finding) {
  write_wrapped(out, finding.text, 0, 4);
  for (const std::string& detail : finding.details) write_wrapped(out, detail, 2, 4);
}

void write_block(std::ostream& out, const Listing& listing) {
  out << printable(listing.text, true) << (listing.text.ends_with('\n') ? "" : "\n");
}

/// The width of a number from its decimal point on.
std::size_t fraction_width(const std::string& number) {
  return number.size() - std::min({number.find('.'), number.find("e-"), number.find("e+"), number.size()});
}

void write_block(std::ostream& out, const Table& table) {
  const std::size_t count = table.columns.size();
  std::vector<std::size_t> fractions(count);
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) fractions[i] = std::max(fractions[i], fraction_width(row[i]));
  }
  const auto aligned = [&](const std::string& cell, std::size_t i) {
    return table.columns[i].numeric ? cell + std::string(fractions[i] - fraction_width(cell), ' ') : printable(cell);
  };

  std::vector<std::string> headings;
  std::vector<std::size_t> widths;
  for (const Table::Column& column : table.columns) {
    headings.push_back(printable(column.heading));
    widths.push_back(display_width(headings.back()));
  }
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], display_width(aligned(row[i], i)));
  }

  const auto write_row = [&](const std::vector<std::string>& row, bool is_heading) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = is_heading ? row[i] : aligned(row[i], i);
      const std::string padding(widths[i] - display_width(cell), ' ');
      line += "  " + (table.columns[i].numeric ? padding + cell : cell + padding);
    }
    out << line.erase(line.find_last_not_of(' ') + 1) << '\n';
  };
  if (std::ranges::any_of(headings, [](const std::string& heading) { return !heading.empty(); })) {
    write_row(headings, true);
  }
  for (const auto& row : table.rows) write_row(row, false);
}

}  // namespace

void write_text(std::ostream& out, const Document& document) {
  bool after_one_line = false;
  for (const Block& block : document) {
    const auto* finding = std::get_if<Finding>(&block);
    const bool one_line = finding != nullptr && finding->details.empty();
    if (&block != document.data() && !(one_line && after_one_line)) out << '\n';
    std::visit([&](const auto& content) { write_block(out, content); }, block);
    after_one_line = one_line;
  }
}

}  // namespace output

void write_table(std::ostream& out, const Result& result) {
  output::Document document = {output::Paragraph{output::headline(result)}};
  std::ranges::move(output::findings(result), std::back_inserter(document));
  std::ranges::move(output::evidence(result, 10000), std::back_inserter(document));
  output::write_text(out, document);
}

}  // namespace foodweb
