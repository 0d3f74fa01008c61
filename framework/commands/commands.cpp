#include "framework/commands/registry.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "framework/host/installation.hpp"
#include "framework/options/completion.hpp"

namespace foodweb {
namespace {

std::string registry_as_json() {
  nlohmann::ordered_json listed = nlohmann::ordered_json::array();
  for (const Command& command : commands()) {
    nlohmann::ordered_json all_options = nlohmann::ordered_json::array();
    for (const OptionGroup& group : command.groups()) {
      for (const Option& option : group.options) {
        all_options.push_back({{"name", option.name},
                               {"value", option.value},
                               {"help", option.help},
                               {"repeatable", option.use == Option::Use::repeatable},
                               {"group", group.title}});
      }
    }
    listed.push_back({{"name", command.name},
                      {"summary", command.summary},
                      {"example", command.example},
                      {"operand", command.operand_name()},
                      {"formats", command.formats},
                      {"has_result", command.kind != Result::Kind::text},
                      {"options", all_options}});
  }
  return nlohmann::ordered_json{{"version", version()}, {"commands", listed}}.dump(2) + '\n';
}

std::string registry_as_text() {
  std::string text;
  for (const Command& command : commands()) {
    text += fmt::format("{}: {}\n   ", command.name, command.summary);
    for (const Option& option : command.all_options()) text += " --" + option.name;
    text += '\n';
  }
  return text;
}

Result list_commands(Job& job) {
  if (job.format == "text") return {.text = registry_as_text()};
  if (job.format == "json") return {.text = registry_as_json()};
  Names models;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(installed_models(), ignored)) {
    if (entry.path().extension() == ".fw") models.push_back(entry.path().filename());
  }
  std::ranges::sort(models);
  return {.text = completion_script(job.format, {commands(), models, job.catalog.scheme_names()})};
}

}  // namespace

Command commands_command() {
  return {.name = "commands",
          .summary = "list the commands and their options, or write a shell's completion of them",
          .example = "source <(foodweb commands --format bash)",
          .operand = Command::Operand::none,
          .kind = Result::Kind::text,
          .formats = {"text", "json", "bash", "zsh", "fish"},
          .run = list_commands};
}

}  // namespace foodweb
