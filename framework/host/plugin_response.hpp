#pragma once

#include "dsl/responses.hpp"
#include "foodweb/response.hpp"

namespace foodweb {

/// A plugin's response, as the front end takes it.
ResponseDefinition define_response(const Response& response, const std::string& file);

/// Within a catch block: what was thrown, whatever its type.
std::string current_exception_text();

}  // namespace foodweb
