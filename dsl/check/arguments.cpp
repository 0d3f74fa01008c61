#include "dsl/check/arguments.hpp"

#include <algorithm>
#include <utility>

#include "dsl/text/diagnostic.hpp"

namespace foodweb::check {

Signature signature_of(const Statement& definition) {
  Signature signature{root_of(*definition.call).text};
  for (const Node& argument : arguments_of(*definition.call)) {
    signature.names.push_back(argument.label.empty() ? argument.text : argument.label);
    signature.required.push_back(argument.label.empty());
  }
  return signature;
}

std::vector<const Node*> match_arguments(const Node& call, const Signature& signature) {
  const std::vector<std::string>& names = signature.names;
  std::vector<const Node*> matched(names.size());
  for (const Node& argument : arguments_of(call)) {
    if (argument.label.empty()) continue;
    const auto position = static_cast<std::size_t>(std::ranges::find(names, argument.label) - names.begin());
    if (position == names.size()) {
      throw Diagnostic(say::unknown_argument, argument.lead, signature.owner, argument.label)
          .hinting(suggest(argument.label, names, "arguments"));
    }
    if (std::exchange(matched[position], &argument) != nullptr)
      throw Diagnostic(say::given_twice, argument.lead, argument.label);
  }
  const std::size_t positional = std::min(signature.positional, names.size());
  std::size_t position = 0;
  for (const Node& argument : arguments_of(call)) {
    if (!argument.label.empty()) continue;
    while (position < positional && matched[position] != nullptr) ++position;
    if (position == positional) {
      const auto middle = names.begin() + static_cast<std::ptrdiff_t>(positional);
      throw Diagnostic(say::too_many_arguments, argument.span, signature.owner,
                       (positional == 0 ? "none" : show_list({names.begin(), middle})) +
                           (middle == names.end() ? "" : ", and by name only " + show_list({middle, names.end()})));
    }
    matched[position] = &argument;
  }
  for (std::size_t k = 0; k < signature.required.size(); ++k) {
    if (matched[k] == nullptr && signature.required[k]) {
      throw Diagnostic(say::missing_argument, call.span, signature.owner, names[k], show_list(names));
    }
  }
  return matched;
}

}  // namespace foodweb::check
