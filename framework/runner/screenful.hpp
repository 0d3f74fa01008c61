#pragma once

#include "framework/results/result.hpp"

namespace foodweb {

/// The messages for a terminal: all errors, and as many notes and warnings as someone will read.
std::vector<Message> screenful(std::vector<Message> messages);

}  // namespace foodweb
