#include "framework/runner/command_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <sstream>

#include "foodweb/error.hpp"
#include "framework/names/names.hpp"
#include "framework/output/text/strings.hpp"
#include "framework/runner/syntax.hpp"

namespace foodweb {
namespace {

namespace po = boost::program_options;

const CommandSyntax& find_command(const std::string& name) {
  const auto found = std::ranges::find(command_syntax(), name, &CommandSyntax::name);
  if (found != command_syntax().end()) return *found;
  Names all;
  for (const CommandSyntax& command : command_syntax()) all.push_back(command.name);
  throw Error(with_choices(fmt::format("there is no command '{}'.", name), name, all));
}

po::options_description describe(const CommandSyntax& command) {
  constexpr unsigned line_length = 110;
  po::options_description all(line_length);
  for (const OptionGroup& group : command.groups) {
    po::options_description section(group.title, line_length);
    for (const OptionSyntax& option : group.options) {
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

std::pair<const OptionGroup*, const OptionSyntax*> find_option(const CommandSyntax& command, const std::string& name) {
  for (const OptionGroup& group : command.groups) {
    const auto option = std::ranges::find(group.options, name, &OptionSyntax::name);
    if (option != group.options.end()) return {&group, &*option};
  }
  return {};
}

/// Null unless `word` is "--" and the name of one of the command's options.
const OptionSyntax* option_spelled(const CommandSyntax& command, const std::string& word) {
  return word.starts_with("--") ? find_option(command, word.substr(2)).second : nullptr;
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

Error unknown_option(const CommandSyntax& command, const std::string& word) {
  const std::string name = word.substr(0, word.find('='));
  Names own;
  for (const OptionGroup& group : command.groups) {
    for (const OptionSyntax& option : group.options) own.push_back("--" + option.name);
  }
  Names takers;
  for (const CommandSyntax& other : command_syntax()) {
    if (option_spelled(other, name) != nullptr) takers.push_back(other.name);
  }
  std::string advice =
      takers.empty() ? guess_option(name, own) : fmt::format("It belongs to {}.", output::in_words(takers));
  if (advice.empty()) advice = fmt::format("See `foodweb {} --help`.", command.name);
  return Error(fmt::format("`{}` has no option {}. {}", command.name, name, advice));
}

Error lacks_value(const OptionSyntax& option) {
  return Error(fmt::format("--{} needs a value: --{} {}", option.name, option.name, option.value));
}

/// `--help` anywhere among the options, or `-h` where it is not an option's value.
bool asks_for_help(const CommandSyntax& command, const std::vector<std::string>& words) {
  bool is_value = false;
  for (const std::string& word : words) {
    if (word == "--help" || (word == "-h" && !is_value)) return true;
    if (word == "--") break;
    const OptionSyntax* option = option_spelled(command, word);
    is_value = option != nullptr && !option->value.empty();
  }
  return false;
}

std::vector<po::option> tokenise(const CommandSyntax& command, const std::vector<std::string>& words) {
  // An abbreviation that works today could mean something else in a later release.
  constexpr int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  const po::options_description description = describe(command);
  try {
    return po::command_line_parser(words).options(description).style(style).allow_unregistered().run().options;
  } catch (const po::error_with_option_name& error) {
    // Boost's own message never ends if the user's word holds one of its placeholders, such as %option%.
    const std::string word = error.get_option_name();
    const OptionSyntax* option = option_spelled(command, word);
    if (option == nullptr) throw unknown_option(command, word);
    throw option->value.empty() ? Error(word + " takes no value") : lacks_value(*option);
  } catch (const po::error& error) {
    throw Error(error.what());
  }
}

}  // namespace

Arguments parse_command_line(const std::vector<std::string>& words) {
  if (words.empty()) throw Error("a command is missing.\n\n" + help_text(""));
  if (words[0] == "--version") return {.command = "version"};
  if (words[0] == "help")
    return {.command = words.size() > 1 ? find_command(words[1]).name : "", .options = {{"help", {}}}};
  if (words[0] == "--help" || words[0] == "-h") return {.options = {{"help", {}}}};
  const CommandSyntax& command = find_command(words[0]);
  if (asks_for_help(command, words)) return {.command = command.name, .options = {{"help", {}}}};

  Arguments arguments{.command = command.name, .decisive = {command.name}};
  for (const po::option& given : tokenise(command, {words.begin() + 1, words.end()})) {
    const std::string value = given.value.empty() ? "" : given.value[0];
    if (given.unregistered) throw unknown_option(command, given.original_tokens[0]);
    if (given.string_key.empty()) {
      if (command.operand.empty() || !arguments.operand.empty()) {
        throw Error(
            fmt::format("`{}` does not know what to do with '{}'. Put quotation marks round a value with spaces, and "
                        "repeat an option to give it twice.",
                        command.name, value));
      }
      arguments.decisive.push_back(arguments.operand = value);
      continue;
    }
    const auto [group, option] = find_option(command, given.string_key);
    if (option->use == OptionSyntax::Use::once && arguments.has(option->name))
      throw Error(fmt::format("--{} is given twice", option->name));
    if (!option->value.empty() && (value.empty() || value.starts_with("--"))) throw lacks_value(*option);
    arguments.options[option->name].push_back(value);
    if (!group->decides_numbers) continue;
    arguments.decisive.push_back("--" + option->name);
    if (!option->value.empty()) arguments.decisive.push_back(value);
  }
  if (arguments.operand.empty() && !command.operand.empty()) {
    throw Error(fmt::format("`{}` needs its {}, as in\n    {}", command.name, command.operand, command.example));
  }
  return arguments;
}

std::string help_text(const std::string& command) {
  std::ostringstream text;
  if (command.empty()) {
    text << "foodweb: why do the species of a food web coexist?\n\nUsage: foodweb COMMAND [MODEL] [OPTIONS]\n\n";
    for (const CommandSyntax& one : command_syntax()) {
      text << fmt::format("  {:<11}{}\n", one.name, one.summary.substr(0, one.summary.find_first_of(":(")));
    }
    text << "\nMODEL is a .fw file, or the name of a shipped model such as diamond.fw.\n"
            "`foodweb COMMAND --help` lists a command's options, and `foodweb --version` gives the version.\n"
            "Exit status: 0 done, 1 a run failed, 2 a bad model, data file or command line.\n";
    return text.str();
  }
  const CommandSyntax& one = find_command(command);
  text << fmt::format("Usage: foodweb {} {} [OPTIONS]\n\n{}{}.\n\nExample: {}\n", one.name, one.operand,
                      static_cast<char>(std::toupper(one.summary[0])), one.summary.substr(1), one.example)
       << describe(one);
  return text.str();
}

}  // namespace foodweb
