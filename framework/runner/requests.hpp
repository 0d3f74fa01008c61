// From a command line's text to what the studies take.
#pragma once

#include "framework/runner/arguments.hpp"
#include "framework/studies/studies.hpp"

namespace foodweb {

Request read_request(const Arguments& arguments);
/// The rows of `--design`, crossed with each `--vary`. What the user should know of the file is added to `notes`.
Design read_design(const Arguments& arguments, const Request& request, const Catalog& catalog,
                   std::vector<Message>& notes);
Range read_range(const std::string& text, const std::string& option);
SearchPlan read_search_plan(const Arguments& arguments);

}  // namespace foodweb
