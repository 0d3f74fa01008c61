// The options of a command, as text.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace foodweb {

/// The options of a command line, as text. The readers throw Error, naming the option, for a value of the wrong form.
class Arguments {
 public:
  std::string command;
  std::string operand;  // the model, or whatever else the command takes
  std::map<std::string, std::vector<std::string>> options;
  /// The words that decide the numbers, for the record.
  std::vector<std::string> decisive;

  [[nodiscard]] bool has(const std::string& option) const { return options.contains(option); }
  [[nodiscard]] std::string text(const std::string& option, const std::string& fallback = {}) const;
  /// Each use of an option that can be repeated.
  [[nodiscard]] std::vector<std::string> all(const std::string& option) const;
  /// The same, split at commas.
  [[nodiscard]] std::vector<std::string> list(const std::string& option) const;
  /// The first of `choices` is the default.
  [[nodiscard]] std::string choice(const std::string& option, const std::vector<std::string>& choices) const;
  [[nodiscard]] std::optional<double> number(const std::string& option) const;
  [[nodiscard]] std::optional<std::int64_t> count(const std::string& option) const;
};

/// `context` starts the message if the text is no finite number, or no whole number from 0 up.
double parse_number(const std::string& text, const std::string& context);
std::int64_t parse_count(const std::string& text, const std::string& context);

/// "name=value" as its two sides. `form` is shown if it is not that.
std::pair<std::string, std::string> split_assignment(const std::string& text, const std::string& form);

}  // namespace foodweb
