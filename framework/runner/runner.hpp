// The command line's entry into the library, for our own programs alone.
#pragma once

#include "framework/tasks/mailbox.hpp"

/// Carries out a command line, and returns the exit status. `cluster` is null for a single process.
extern "C" int foodweb_main(int argc, char** argv, foodweb::Mailbox* cluster);
