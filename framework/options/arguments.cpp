#include "framework/options/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <charconv>
#include <cmath>

#include "dsl/text/decode.hpp"
#include "foodweb/error.hpp"
#include "framework/names/names.hpp"

namespace foodweb {

std::string Arguments::text(const std::string& option, const std::string& fallback) const {
  return has(option) ? options.at(option).back() : fallback;
}

std::vector<std::string> Arguments::all(const std::string& option) const {
  return has(option) ? options.at(option) : std::vector<std::string>{};
}

std::vector<std::string> Arguments::list(const std::string& option) const {
  std::vector<std::string> items;
  for (const std::string& use : all(option)) {
    for (std::string& item : split_list(use)) items.push_back(std::move(item));
  }
  return items;
}

std::string Arguments::choice(const std::string& option, const std::vector<std::string>& choices) const {
  std::string value = text(option, choices.front());
  if (std::ranges::count(choices, value) != 0) return value;
  throw Error(with_choices(fmt::format("--{} of `{}` cannot be '{}'.", option, command, value), value, choices));
}

std::optional<double> Arguments::number(const std::string& option) const {
  return has(option) ? std::optional(parse_number(text(option), "--" + option)) : std::nullopt;
}

std::optional<std::int64_t> Arguments::count(const std::string& option) const {
  return has(option) ? std::optional(parse_count(text(option), "--" + option)) : std::nullopt;
}

double parse_number(const std::string& text, const std::string& context) {
  if (const auto value = read_number(boost::trim_copy(text))) return *value;
  throw Error(fmt::format("{} needs a number, not '{}'", context, text));
}

std::int64_t parse_count(const std::string& text, const std::string& context) {
  std::int64_t exact = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exact);
  if (error == std::errc() && end == text.data() + text.size() && exact >= 0) return exact;
  const double value = parse_number(text, context);
  if (value >= 0 && value <= 0x1p53 && value == std::floor(value)) return static_cast<std::int64_t>(value);
  throw Error(fmt::format("{} needs a whole number from 0 to 9e15, not '{}'", context, text));
}

std::pair<std::string, std::string> split_assignment(const std::string& text, const std::string& form) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0) throw Error(fmt::format("'{}' is not of the form {}", text, form));
  return {boost::trim_copy(text.substr(0, equals)), boost::trim_copy(text.substr(equals + 1))};
}

}  // namespace foodweb
