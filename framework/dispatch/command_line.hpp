// Reads a command's words, and explains them.
#pragma once

#include "framework/options/command.hpp"

namespace foodweb {

struct GivenOption {
  std::string name;  // empty for the operand
  std::optional<std::string> value;
};

/// These throw Error for words that do not fit.
const Command& require_command(const std::string& name);
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);
Arguments check_arguments(const Command& command, const std::vector<GivenOption>& options);
/// The help for the program or for one command, if the words after the program's name ask for it.
std::optional<std::string> help_asked_for(const std::vector<std::string>& words);

}  // namespace foodweb
