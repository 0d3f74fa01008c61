#include <ostream>

#include "framework/output/network.hpp"
#include "framework/output/output.hpp"
#include "framework/output/text/strings.hpp"

namespace foodweb {
namespace {

/// Graphviz reads backslash escapes and HTML entities even inside quotation marks.
std::string escape_dot(const std::string& text) {
  std::string escaped;
  for (const char character : output::printable(text)) {
    if (character == '"' || character == '\\') escaped += '\\';
    escaped += character;
    if (character == '&') escaped += "amp;";
  }
  return escaped;
}

}  // namespace

void write_dot(std::ostream& out, const Result& result) {
  const output::Network network =
      result.invasion_graph ? output::invasion_network(result) : output::web_network(result.web);
  const auto id = [&](std::size_t node) { return '"' + escape_dot(network.nodes.at(node).name) + '"'; };

  out << "digraph \"" << escape_dot(result.web.name) << "\" {\n"
      << "  // Filled: " << network.marked_meaning << ".\n"
      << "  rankdir=BT;\n  node [shape=box, style=rounded, fontname=Helvetica];\n";
  std::map<double, std::string> ranks;
  for (std::size_t i = 0; i < network.nodes.size(); ++i) {
    const auto& node = network.nodes[i];
    out << "  " << id(i) << " [label=\"" << escape_dot(node.label);
    for (const std::string& remark : node.remarks) out << "\\n" << escape_dot(remark);
    out << '"' << (node.marked ? R"(, style="rounded,filled", fillcolor="#cfe6f5")" : "") << "];\n";
    ranks[node.level] += " " + id(i) + ";";
  }
  for (const auto& [level, members] : ranks) out << "  { rank=same;" << members << " }\n";
  for (const auto& [from, to] : network.arrows) out << "  " << id(from) << " -> " << id(to) << ";\n";
  out << "}\n";
}

}  // namespace foodweb
