#pragma once

#include "framework/runner/arguments.hpp"

namespace foodweb {

/// Checks the words after the program's name against the command's options. Throws Error.
/// With `--help` anywhere, the result has the option "help", and the command may be empty.
Arguments parse_command_line(const std::vector<std::string>& words);

/// For one command, or for the program if `command` is empty.
std::string help_text(const std::string& command);

}  // namespace foodweb
