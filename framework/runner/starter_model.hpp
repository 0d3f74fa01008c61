#pragma once

#include <string>

namespace foodweb {

/// Writes NAME.fw, unless it is there already, and returns what to tell the user.
std::string write_starter_model(const std::string& name);

}  // namespace foodweb
