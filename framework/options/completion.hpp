// Scripts with which a shell completes commands, options and their values.
#pragma once

#include "framework/options/command.hpp"

namespace foodweb {

struct Vocabulary {
  std::vector<Command> commands;
  Names models;
  Names schemes;
};

/// `shell` is bash, zsh or fish.
std::string completion_script(const std::string& shell, const Vocabulary& words);

}  // namespace foodweb
