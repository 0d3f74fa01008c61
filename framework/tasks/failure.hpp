// What stops a whole command.
#pragma once

#include <stdexcept>
#include <string>

namespace foodweb {

/// A run that went wrong, through no fault that the input shows. `what()` is the finished message.
class RunFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Failure {
  std::string message;  // finished; empty if nothing failed
  bool is_input_at_fault = false;
};

/// These two are for a catch block, whatever was thrown.
std::string current_exception_text();
Failure current_failure();

}  // namespace foodweb
