// Carries out any command for any client.
#pragma once

#include "framework/dispatch/client.hpp"
#include "framework/options/command.hpp"

namespace foodweb {

/// Reads the input, unless its `text` is given, checks the files to be written, does the work and delivers the result.
/// A process that does not lead only helps with the work.
Result carry_out(const Command& command, const Arguments& arguments, const Client& client,
                 const std::optional<std::string>& text = std::nullopt);

}  // namespace foodweb
