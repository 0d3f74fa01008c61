// The exceptions that foodweb and its plugins throw.
#pragma once

#include <stdexcept>

namespace foodweb {

/// Something that the user must change: the model, a setting, or an option. Throw it from a scheme that cannot serve a
/// web, with a message that says what is missing and shows the line to add.
class [[gnu::visibility("default")]] Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Ends a call whose `cancel` was set.
class [[gnu::visibility("default")]] Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("the work was cancelled") {}
};

}  // namespace foodweb
