// A plugin's response, as the front end takes it.
#pragma once

#include "dsl/responses.hpp"
#include "foodweb/response.hpp"
#include "framework/tasks/failure.hpp"

namespace foodweb {

ResponseDefinition define_response(const Response& response, const std::string& file);

}  // namespace foodweb
