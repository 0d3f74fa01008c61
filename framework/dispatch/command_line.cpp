#include "framework/dispatch/command_line.hpp"

#include <fmt/format.h>

#include <boost/program_options.hpp>
#include <sstream>

#include "foodweb/error.hpp"
#include "framework/commands/registry.hpp"
#include "framework/names/names.hpp"
#include "framework/output/text/strings.hpp"

namespace foodweb {
namespace {

namespace po = boost::program_options;

po::options_description describe(const Command& command) {
  constexpr unsigned line_length = 110;
  po::options_description all(line_length);
  for (const OptionGroup& group : command.groups()) {
    po::options_description section(group.title, line_length);
    for (const Option& option : group.options) {
      if (option.value.empty()) {
        section.add_options()(option.name.c_str(), option.help.c_str());
      } else {
        section.add_options()(option.name.c_str(), po::value<std::string>()->value_name(option.value),
                              option.help.c_str());
      }
    }
    all.add(section);
  }
  return all;
}

struct FoundOption : Option {
  bool decides_numbers = false;
};

/// Nothing unless `word` is "--" and the name of one of the command's options.
std::optional<FoundOption> option_spelled(const Command& command, const std::string& word) {
  for (const OptionGroup& group : command.groups()) {
    for (const Option& option : group.options) {
      if ("--" + option.name == word) return FoundOption{option, group.decides_numbers};
    }
  }
  return std::nullopt;
}

/// "Did you mean ...?" for the one option that `name` shortens, as --reps does --replicates, or else for a slip.
std::string guess_option(const std::string& name, const Names& options) {
  constexpr std::size_t shared_start = 5;
  Names longer;
  for (const std::string& option : options) {
    std::size_t matched = 0;
    for (const char c : option) matched += matched < name.size() && c == name[matched] ? 1U : 0U;
    if (matched == name.size() && option.starts_with(name.substr(0, shared_start))) longer.push_back(option);
  }
  return longer.size() == 1 ? fmt::format("Did you mean '{}'?", longer[0]) : did_you_mean(name, options);
}

Error unknown_option(const Command& command, const std::string& word) {
  const std::string name = word.substr(0, word.find('='));
  Names own;
  for (const Option& option : command.all_options()) own.push_back("--" + option.name);
  Names takers;
  for (const Command& other : commands()) {
    if (option_spelled(other, name)) takers.push_back(other.name);
  }
  std::string advice =
      takers.empty() ? guess_option(name, own) : fmt::format("It belongs to {}.", output::in_words(takers));
  if (advice.empty()) advice = fmt::format("See `foodweb {} --help`.", command.name);
  return Error(fmt::format("`{}` has no option {}. {}", command.name, name, advice));
}

Error lacks_value(const Option& option) {
  return Error(fmt::format("--{} needs a value: --{} {}", option.name, option.name, option.value));
}

/// `--help` anywhere among the options, or `-h` where it is not an option's value.
bool asks_for_help(const Command& command, const std::vector<std::string>& words) {
  bool is_value = false;
  for (const std::string& word : words) {
    if (word == "--help" || (word == "-h" && !is_value)) return true;
    if (word == "--") break;
    const auto option = option_spelled(command, word);
    is_value = option && !option->value.empty();
  }
  return false;
}

std::vector<po::option> tokenise(const Command& command, const std::vector<std::string>& words) {
  // An abbreviation that works today could mean something else in a later release.
  constexpr int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  const po::options_description description = describe(command);
  try {
    return po::command_line_parser(words).options(description).style(style).allow_unregistered().run().options;
  } catch (const po::error_with_option_name& error) {
    // Boost's own message never ends if the user's word holds one of its placeholders, such as %option%.
    const std::string word = error.get_option_name();
    const auto option = option_spelled(command, word);
    if (!option) throw unknown_option(command, word);
    throw option->value.empty() ? Error(word + " takes no value") : lacks_value(*option);
  } catch (const po::error& error) {
    throw Error(error.what());
  }
}

std::string overview() {
  std::string text =
      "foodweb: why do the species of a food web coexist?\n\nUsage: foodweb COMMAND [MODEL] [OPTIONS]\n\n";
  for (const Command& one : commands())
    text += fmt::format("  {:<11}{}\n", one.name, one.summary.substr(0, one.summary.find_first_of(":(")));
  return text +
         "\nMODEL is a .fw file, or the name of a shipped model such as diamond.fw.\n"
         "`foodweb COMMAND --help` lists a command's options, and `foodweb --version` gives the version.\n"
         "Exit status: 0 done, 1 a run failed, 2 a bad model, data file or command line.\n";
}

}  // namespace

const Command& require_command(const std::string& name) {
  if (const Command* command = find_command(name)) return *command;
  Names all;
  for (const Command& command : commands()) all.push_back(command.name);
  throw Error(with_choices(fmt::format("there is no command '{}'.", name), name, all));
}

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  std::vector<GivenOption> options;
  for (const po::option& given : tokenise(command, words)) {
    if (given.unregistered) throw unknown_option(command, given.original_tokens[0]);
    options.push_back({given.string_key});
    // On a command line, that is the next option.
    const bool is_value = !given.value.empty() && (given.string_key.empty() || !given.value[0].starts_with("--"));
    if (is_value) options.back().value = given.value[0];
  }
  return check_arguments(command, options);
}

Arguments check_arguments(const Command& command, const std::vector<GivenOption>& options) {
  Arguments arguments{.command = command.name, .decisive = {command.name}};
  for (const GivenOption& given : options) {
    const std::string value = given.value.value_or("");
    if (value.find('\0') != std::string::npos)
      throw Error(fmt::format("'{}...' holds a null character", value.c_str()));
    if (given.name.empty()) {
      if (command.operand == Command::Operand::none || !arguments.operand.empty()) {
        throw Error(
            fmt::format("`{}` does not know what to do with '{}'. Put quotation marks round a value with spaces, and "
                        "repeat an option to give it twice.",
                        command.name, value));
      }
      arguments.decisive.push_back(arguments.operand = value);
      continue;
    }
    const auto option = option_spelled(command, "--" + given.name);
    if (!option) throw unknown_option(command, "--" + given.name);
    if (option->value.empty() && given.value) throw Error(fmt::format("--{} takes no value", option->name));
    if (option->use == Option::Use::once && arguments.has(option->name))
      throw Error(fmt::format("--{} is given twice", option->name));
    if (!option->value.empty() && value.empty()) throw lacks_value(*option);
    arguments.options[option->name].push_back(value);
    if (!option->decides_numbers) continue;
    arguments.decisive.push_back("--" + option->name);
    if (!option->value.empty()) arguments.decisive.push_back(value);
  }
  if (arguments.operand.empty() && command.operand != Command::Operand::none) {
    throw Error(fmt::format("`{}` needs its {}, as in\n    {}", command.name, command.operand_name(), command.example));
  }
  return arguments;
}

std::optional<std::string> help_asked_for(const std::vector<std::string>& words) {
  if (words.empty()) throw Error("a command is missing.\n\n" + overview());
  if (words[0] == "--help" || words[0] == "-h" || words == Names{"help"}) return overview();
  const Command& command = require_command(words[words[0] == "help" ? 1 : 0]);
  if (words[0] != "help" && !asks_for_help(command, words)) return std::nullopt;
  std::ostringstream text;
  text << fmt::format("Usage: foodweb {} {} [OPTIONS]\n\n{}{}.\n\nExample: {}\n", command.name, command.operand_name(),
                      static_cast<char>(std::toupper(command.summary[0])), command.summary.substr(1), command.example)
       << describe(command);
  return text.str();
}

}  // namespace foodweb
