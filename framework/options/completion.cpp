#include "framework/options/completion.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

namespace foodweb {
namespace {

/// Shells expand the words that they offer, and a plugin may call its scheme anything.
std::string plain_words(Names words) {
  std::erase_if(
      words, [](const std::string& word) { return !boost::all(word, boost::is_alnum() || boost::is_any_of("-_.")); });
  return fmt::format("{}", fmt::join(words, " "));
}

std::string choices_of(const Option& option, const Vocabulary& words) {
  return plain_words(option.name == options::scheme.name ? words.schemes : option.choices);
}

bool takes_file(const Option& option) { return option.value.starts_with("FILE"); }

std::string extension_of_operand(const Command& command) {
  return command.operand == Command::Operand::model           ? "fw"
         : command.operand == Command::Operand::stored_result ? "json"
                                                              : "";
}

std::string models_for(const Command& command, const Vocabulary& words) {
  return command.operand == Command::Operand::model ? plain_words(words.models) : "";
}

std::string bash_script(const Vocabulary& words) {
  Names names;
  std::string cases;
  for (const Command& command : words.commands) {
    names.push_back(command.name);
    std::string flags;
    std::string values;
    for (const Option& option : command.all_options()) {
      flags += " --" + option.name;
      if (option.value.empty()) continue;
      values += fmt::format("        --{}) words='{}' files='{}' ;;\n", option.name, choices_of(option, words),
                            takes_file(option) ? "*" : "");
    }
    const std::string extension = extension_of_operand(command);
    cases += fmt::format(
        "    {})\n      case $previous in\n{}        *) [[ $word == -* ]] && words='--help{}' || {{ words='{}' "
        "files='{}'; }} "
        ";;\n      esac ;;\n",
        command.name, values, flags, models_for(command, words), extension.empty() ? "" : "*." + extension);
  }
  return fmt::format(R"(_foodweb() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD-1]}} words='' files='' found
  case ${{COMP_WORDS[1]}} in
{}  esac
  [[ $COMP_CWORD -gt 1 && $previous != help ]] || words='help --version {}' files=''
  COMPREPLY=()
  while IFS= read -r found; do COMPREPLY+=("$found"); done < <(
    compgen -W "$words" -- "$word"
    [[ -z $files ]] || {{ compgen -d -- "$word"; compgen -f -X "!$files" -- "$word"; }}
  )
}}
complete -o filenames -F _foodweb foodweb foodweb-mpi
)",
                     cases, fmt::join(names, " "));
}

/// Inside single quotation marks, and as a description for _arguments.
std::string for_zsh(std::string text) {
  for (const std::string special : {"\\", "[", "]", ":"}) boost::replace_all(text, special, "\\" + special);
  return boost::replace_all_copy(text, "'", "'\\''");
}

std::string zsh_script(const Vocabulary& words) {
  std::string summaries;
  std::string cases;
  for (const Command& command : words.commands) {
    summaries += fmt::format("\n    '{}:{}'", command.name, for_zsh(command.summary));
    cases += fmt::format("    {}) _arguments --help", command.name);
    for (const Option& option : command.all_options()) {
      const std::string action = takes_file(option)                  ? "_files"
                                 : choices_of(option, words).empty() ? " "
                                                                     : "(" + choices_of(option, words) + ")";
      cases += fmt::format(" \\\n      '{}--{}[{}]{}'", option.use == Option::Use::repeatable ? "*" : "", option.name,
                           for_zsh(option.help),
                           option.value.empty() ? "" : fmt::format(":{}:{}", for_zsh(option.value), action));
    }
    if (const std::string extension = extension_of_operand(command); !extension.empty())
      cases += fmt::format(" \\\n      '1:file:{{_files -g \"*.{}\"; compadd -- {}}}'", extension,
                           models_for(command, words));
    cases += " ;;\n";
  }
  return fmt::format(R"zsh(_foodweb() {{
  local -a summaries=({})
  (( CURRENT > 2 )) || {{ _describe command summaries; return }}
  shift words
  (( CURRENT-- ))
  case $words[1] in
{}  esac
}}
(( $+functions[compdef] )) || {{ autoload -U compinit && compinit }}
compdef _foodweb foodweb foodweb-mpi
)zsh",
                     summaries, cases);
}

std::string for_fish(const std::string& text) {
  return "'" + boost::replace_all_copy(boost::replace_all_copy(text, "\\", "\\\\"), "'", "\\'") + "'";
}

std::string fish_script(const Vocabulary& words) {
  std::string script = "complete -c foodweb -f\ncomplete -c foodweb-mpi -w foodweb\n";
  for (const Command& command : words.commands) {
    script += fmt::format("complete -c foodweb -n __fish_use_subcommand -a {} -d {}\n", command.name,
                          for_fish(command.summary));
    const std::string start = fmt::format("complete -c foodweb -n '__fish_seen_subcommand_from {}'", command.name);
    if (const std::string extension = extension_of_operand(command); !extension.empty())
      script += fmt::format("{} -a '(__fish_complete_suffix .{}) {}'\n", start, extension, models_for(command, words));
    for (const Option& option : command.all_options()) {
      const std::string value = option.value.empty() ? ""
                                : takes_file(option) ? " -r -F"
                                                     : fmt::format(" -x -a '{}'", choices_of(option, words));
      script += fmt::format("{} -l {}{} -d {}\n", start, option.name, value, for_fish(option.help));
    }
  }
  return script;
}

}  // namespace

std::string completion_script(const std::string& shell, const Vocabulary& words) {
  return shell == "fish" ? fish_script(words) : shell == "zsh" ? zsh_script(words) : bash_script(words);
}

}  // namespace foodweb
