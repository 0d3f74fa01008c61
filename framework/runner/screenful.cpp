#include "framework/runner/screenful.hpp"

#include <fmt/format.h>

#include <algorithm>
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

std::vector<Message> screenful(std::vector<Message> messages) {
  thin_out(messages, Message::Level::note, "notes");
  thin_out(messages, Message::Level::warning, "warnings");
  return messages;
}

}  // namespace foodweb
