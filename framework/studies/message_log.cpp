#include "framework/studies/message_log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "foodweb/experiment.hpp"

namespace foodweb {

void MessageLog::count(const Notice& notice, std::int64_t replicates) {
  if (replicates == 0) return;
  const auto [position, is_new] = positions_.try_emplace(notice.text, notices_.size());
  if (is_new) notices_.push_back({notice});
  notices_[position->second].replicates += replicates;
}

void MessageLog::add_notices(const TaskResult& task_result, LaneSet lanes) {
  solvers_used |= task_result.solvers_used;
  for (const Notice& notice : task_result.notices)
    count(notice, static_cast<std::int64_t>((notice.lanes & lanes).count()));
}

void MessageLog::merge(const MessageLog& other) {
  solvers_used |= other.solvers_used;
  for (const auto& [notice, replicates] : other.notices_) count(notice, replicates);
  for (const std::string& failure : other.failures_) add_failure(failure, "");
}

std::string MessageLog::sum_up_losses(Message::Level level, const std::string& unit) const {
  std::vector<std::pair<std::string, Names>> runs;
  for (const auto& [notice, replicates] : notices_) {
    if (notice.level != level || notice.lost.empty()) continue;
    auto run = std::ranges::find(runs, notice.run, [](const auto& one) { return one.first; });
    if (run == runs.end()) run = runs.insert(run, {notice.run, {}});
    run->second.push_back(
        replicates < total_ ? fmt::format("{} (in {} of {} {})", notice.lost, replicates, total_, unit) : notice.lost);
  }
  std::string text = level == Message::Level::note
                         ? "some species die out:"
                         : "some residents are lost, so the results describe communities without them:";
  for (const auto& [run, lost] : runs) text += fmt::format("\n  in {}: {}", run, fmt::join(lost, ", "));
  return text;
}

void MessageLog::add_failure(const std::string& message, const std::string& where) {
  constexpr std::size_t most_shown = 5;
  // One example for each place in the model is enough.
  const std::size_t place_end = message.find(": error:");
  if (failures_.size() >= most_shown || !failure_places_.insert(message.substr(0, place_end)).second) return;
  failures_.push_back(where.empty() ? message : fmt::format("{}\nThis is at {}.", message, where));
}

void MessageLog::write(std::vector<Message>& messages, const std::string& unit) const {
  constexpr std::size_t most_species_apart = 3;
  std::set<Message::Level> summed_up;
  for (const Message::Level level : {Message::Level::note, Message::Level::warning}) {
    std::set<std::string> species;
    for (const auto& [notice, replicates] : notices_) {
      if (notice.level == level && !notice.lost.empty()) species.insert(notice.lost);
    }
    if (species.size() <= most_species_apart) continue;
    summed_up.insert(level);
    messages.push_back({level, sum_up_losses(level, unit)});
  }
  for (const auto& [message, replicates] : notices_) {
    if (!message.lost.empty() && summed_up.contains(message.level)) continue;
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
