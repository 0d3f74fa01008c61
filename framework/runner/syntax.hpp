#pragma once

#include <string>
#include <vector>

namespace foodweb {

struct OptionSyntax {
  enum class Use { once, repeatable };
  std::string name;
  std::string value;  // what the help calls it; empty for a flag
  std::string help;
  Use use = Use::once;
};

struct OptionGroup {
  std::string title;
  bool decides_numbers = true;
  std::vector<OptionSyntax> options;
};

struct CommandSyntax {
  std::string name;
  std::string operand;
  std::string summary;
  std::string example;
  std::vector<OptionGroup> groups;
};

/// Every command with its options and help.
const std::vector<CommandSyntax>& command_syntax();

}  // namespace foodweb
