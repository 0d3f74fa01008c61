// Matches the arguments of a call to a signature.
#pragma once

#include <string>
#include <vector>

#include "dsl/syntax/tree.hpp"

namespace foodweb::check {

using syntax::Block;
using syntax::Node;
using syntax::Statement;

/// The arguments that a function, response or distribution takes.
struct Signature {
  std::string owner;
  std::vector<std::string> names;
  std::vector<bool> required;
  std::size_t positional = SIZE_MAX;  // only so many may go without their names
};
Signature signature_of(const Statement& definition);

/// For each of the signature's names, the argument given for it, or null. As in R, names are matched first.
std::vector<const Node*> match_arguments(const Node& call, const Signature& signature);

}  // namespace foodweb::check
