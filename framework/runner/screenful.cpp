#include "framework/runner/screenful.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>

namespace foodweb {
namespace {

/// What messages share when they differ only in names and numbers.
std::string gist_of(const std::string& text) {
  std::string gist;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (std::ranges::all_of(word, [](char c) { return c >= 'a' && c <= 'z'; })) gist += word + ' ';
  }
  return gist;
}

/// Leaves a screenful of one level's messages, and a count of the rest. Repeats of a kind are the first to go.
void thin_out(std::vector<Message>& messages, Message::Level level, const std::string& noun) {
  constexpr std::size_t most_shown = 12;
  std::map<std::string, std::size_t> repeats;
  std::vector<std::pair<std::size_t, std::size_t>> ranked;  // how many of its kind came before, and its position
  for (std::size_t k = 0; k < messages.size(); ++k) {
    if (messages[k].level == level) ranked.emplace_back(repeats[gist_of(messages[k].text)]++, k);
  }
  // The count takes a line too.
  if (ranked.size() <= most_shown + 1) return;
  const std::size_t last = ranked.back().second;
  std::ranges::sort(ranked);
  for (std::size_t k = most_shown; k < ranked.size(); ++k) messages[ranked[k].second].text.clear();
  messages.insert(messages.begin() + static_cast<std::ptrdiff_t>(last) + 1,
                  {level, fmt::format("{} more {} are not shown. --format json and --report hold them all",
                                      ranked.size() - most_shown, noun)});
  std::erase_if(messages, [](const Message& message) { return message.text.empty(); });
}

}  // namespace

std::string screenful(std::vector<Message> messages, bool is_quiet) {
  thin_out(messages, Message::Level::note, "notes");
  thin_out(messages, Message::Level::warning, "warnings");
  std::string text;
  for (const Message& message : messages) {
    if (message.level == Message::Level::note && is_quiet) continue;
    const std::string level = std::array{"note: ", "warning: ", "error: "}.at(static_cast<std::size_t>(message.level));
    // One about a place in a file names its level after that place.
    const std::string first_line = message.text.substr(0, message.text.find('\n'));
    const bool names_its_level = first_line.starts_with(level) || first_line.find(": " + level) != std::string::npos;
    text += (names_its_level ? "" : level) + message.text + "\n";
  }
  return text;
}

}  // namespace foodweb
