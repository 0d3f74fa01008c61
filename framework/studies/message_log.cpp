#include "framework/studies/message_log.hpp"

#include <fmt/format.h>

namespace foodweb {

void MessageLog::add_notices(const Findings& findings) {
  solvers_used |= findings.solvers_used;
  for (const Notice& notice : findings.notices) {
    const auto [position, is_new] = positions_.try_emplace(notice.text, notices_.size());
    if (is_new) notices_.push_back({{notice.level, notice.text}});
    notices_[position->second].replicates += static_cast<std::int64_t>(notice.lanes.count());
  }
}

void MessageLog::add_failure(const std::string& message, const std::string& where) {
  constexpr std::size_t most_shown = 5;
  // One example for each place in the model is enough.
  const std::size_t place_end = message.find(": error:");
  if (failures_.size() >= most_shown || !failure_places_.insert(message.substr(0, place_end)).second) return;
  failures_.push_back(where.empty() ? message : fmt::format("{}\nThis is at {}.", message, where));
}

void MessageLog::write(std::vector<Message>& messages, const std::string& unit) const {
  for (const auto& [message, replicates] : notices_) {
    // A notice that every invader's run gives is counted once for each.
    const std::string count = replicates > total_ ? fmt::format(" (in {} runs)", replicates)
                              : total_ > 1        ? fmt::format(" (in {} of {} {})", replicates, total_, unit)
                                                  : "";
    messages.push_back({message.level, message.text + count});
  }
  for (const std::string& failure : failures_) messages.push_back({Message::Level::error, failure});
  if (failed_ == 0) return;
  messages.push_back(
      {Message::Level::error, fmt::format("{} of {} {} failed, and are left out", failed_, total_, unit)});
}

}  // namespace foodweb
