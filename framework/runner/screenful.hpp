// The messages for a terminal.
#pragma once

#include "framework/results/result.hpp"

namespace foodweb {

/// All errors, and as many warnings and, unless `is_quiet`, notes as someone will read.
std::string screenful(std::vector<Message> messages, bool is_quiet);

}  // namespace foodweb
