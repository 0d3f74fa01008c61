// The functions that every model can call.
#pragma once

#include <functional>
#include <vector>

#include "dsl/check/arguments.hpp"
#include "dsl/check/value.hpp"

namespace foodweb::check {

class Checker;

struct BuiltinCall {
  Checker& checker;
  const Node& call;
  std::vector<const Node*> nodes;  // the arguments, in the signature's order
  std::vector<Value> values;
};

struct Builtin {
  Signature signature;  // without names, it takes any number of arguments
  std::function<Value(const BuiltinCall&)> build;

  /// Throws Diagnostic if the call does not fit.
  std::vector<const Node*> arguments(const Node& call) const;
};

const std::vector<Builtin>& builtins();
const Builtin* find_builtin(const std::string& name);

}  // namespace foodweb::check
