#include "framework/commands/registry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace foodweb {
namespace {

std::string field(const std::string& label, const std::string& text) {
  return text.empty() ? "" : fmt::format("    {:<10}{}\n", label, text);
}

std::string describe(const OfferedScheme& scheme) {
  std::string text = fmt::format("  {}: {}\n", scheme.name, scheme.help);
  for (const Scheme::Option& option : scheme.options) {
    const std::string choices = option.choices.empty() ? "" : fmt::format(" ({})", fmt::join(option.choices, ", "));
    text += field("option", fmt::format("{}={}: {}{}", option.name, option.fallback, option.help, choices));
  }
  for (const Scheme::Term& term : scheme.terms) text += field("term", term.name + ": " + term.meaning);
  return text + field("citation", scheme.citation) + field("file", scheme.file) + "\n";
}

std::string describe(const ResponseDefinition& response, const std::string& file) {
  Names arguments;
  for (const auto& [name, fallback] : response.arguments)
    arguments.push_back(fallback ? fmt::format("{} = {}", name, *fallback) : name);
  return fmt::format("  {}({}): {}\n", response.name, fmt::join(arguments, ", "), response.help) +
         field("citation", response.citation) + field("file", file) + "\n";
}

Result list_plugins(Job& job) {
  const Catalog& catalog = job.catalog;
  std::string text = "Schemes, for --scheme and --option\n\n";
  for (const OfferedScheme& scheme : catalog.schemes()) text += describe(scheme);
  text += "Functional responses, for `eats`. Each also takes efficiency, exposed and preference.\n\n";
  for (const ResponseDefinition& response : built_in_responses()) text += describe(response, "built in");
  for (const ResponseDefinition& response : catalog.responses())
    text += describe(response, catalog.file_of_response(response.name));
  text.pop_back();
  return {.text = text};
}

}  // namespace

Command plugins_command() {
  return {.name = "plugins",
          .summary = "list each scheme and functional response, with its options, citation and file",
          .example = "foodweb plugins",
          .operand = Command::Operand::none,
          .options = {options::plugin},
          .kind = Result::Kind::text,
          .formats = {},
          .run = list_plugins};
}

}  // namespace foodweb
