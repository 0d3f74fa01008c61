// Gathers the notices and failures of many batches, so that the user hears of each once, with a count.
#pragma once

#include <set>

#include "framework/tasks/task_result.hpp"

namespace foodweb {

class MessageLog {
 public:
  void add_notices(const TaskResult& task_result, LaneSet lanes = LaneSet().set());
  /// Takes over the notices and the failures, but not the counts of replicates.
  void merge(const MessageLog& other);
  /// `where` is the point of a sweep, or empty.
  void add_failure(const std::string& message, const std::string& where);
  /// Counts replicates that have a failure, however many runs of each failed.
  void count_failed(std::int64_t replicates) { failed_ += replicates; }
  void count_run(std::int64_t replicates) { total_ += replicates; }

  [[nodiscard]] std::int64_t failed() const { return failed_; }
  [[nodiscard]] std::int64_t total() const { return total_; }
  /// `unit` is what the counts are called: over several points they are more than the user's replicates.
  void write(std::vector<Message>& messages, const std::string& unit = "replicates") const;

  unsigned solvers_used = 0;

 private:
  struct Counted {
    Notice notice;
    std::int64_t replicates = 0;
  };
  void count(const Notice& notice, std::int64_t replicates);
  [[nodiscard]] std::string sum_up_losses(Message::Level level, const std::string& unit) const;

  std::vector<Counted> notices_;
  std::map<std::string, std::size_t> positions_;
  std::vector<std::string> failures_;
  std::set<std::string> failure_places_;
  std::int64_t failed_ = 0;
  std::int64_t total_ = 0;
};

}  // namespace foodweb
