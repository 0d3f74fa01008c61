// Sets text, vectors, comments and long lines in R.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace foodweb::output {

/// Names, each with the R code of its value.
using REntries = std::vector<std::pair<std::string, std::string>>;

/// Whether R takes the name without quotation marks, in any locale.
bool is_r_name(const std::string& name);
/// The name of a quantity as an R string. Such a name holds no quotation mark, backslash or space.
std::string r_string(const std::string& name);
/// `a = 1` or `"N[1]" = 1`.
std::string r_entry(const std::string& name, const std::string& value);
/// `c(a = 1, "N[1]" = 2)`.
std::string r_named_vector(const REntries& entries);
/// `c(1, 2)`, or the one item.
std::string r_vector(const std::vector<std::string>& items);
/// `rbind(c(1, 2), c(3, 4))`, from the items row by row.
std::string r_matrix(const std::vector<std::string>& items, std::size_t columns);

/// Indented code with its line end, broken after commas and operators if it is long. The remark may be any text.
std::string r_line(const std::string& code, std::size_t indent, const std::string& remark = {});
/// A call with a line for each argument.
std::string r_block(const std::string& start, const std::vector<std::string>& arguments, std::size_t indent);
/// Any text as lines of comment.
std::string r_comment(const std::string& text, std::size_t indent = 0);

}  // namespace foodweb::output
