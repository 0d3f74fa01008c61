// The one list of commands. Each is declared and carried out in the file of its name.
#pragma once

#include <algorithm>

#include "framework/options/command.hpp"

namespace foodweb {

Command new_command();
Command check_command();
Command equations_command();
Command graph_command();
Command simulate_command();
Command invade_command();
Command decompose_command();
Command sweep_command();
Command boundary_command();
Command search_command();
Command assemble_command();
Command plot_command();
Command plugins_command();
Command commands_command();

/// In the order of the help.
inline const std::vector<Command>& commands() {
  static const std::vector<Command> all{new_command(),      check_command(),   equations_command(), graph_command(),
                                        simulate_command(), invade_command(),  decompose_command(), sweep_command(),
                                        boundary_command(), search_command(),  assemble_command(),  plot_command(),
                                        plugins_command(),  commands_command()};
  return all;
}

/// Null if there is none of that name.
inline const Command* find_command(const std::string& name) {
  const auto found = std::ranges::find(commands(), name, &Command::name);
  return found == commands().end() ? nullptr : &*found;
}

}  // namespace foodweb
