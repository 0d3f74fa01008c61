// Tells the user, once for each kind, why runs have not settled and what to type.
#pragma once

#include <functional>

#include "framework/settling/length_choice.hpp"

namespace foodweb {

class DoubtLog {
 public:
  /// For a run's last length. `subject` is the invader, or else names the run. `where` is the point of a sweep.
  void add(const Assessment& assessment, const LengthChoice& choice, const TimeScales& scales,
           const std::string& subject, const std::function<std::string()>& where);
  /// Counts the points that the messages are among.
  void count_points(std::size_t points) { points_ += points; }
  void write(std::vector<Message>& messages) const;

 private:
  struct Entry {
    Message message;
    std::string where;
    std::size_t count = 0;
  };
  std::vector<Entry> entries_;
  std::map<std::string, std::size_t> positions_;
  std::size_t points_ = 0;
};

}  // namespace foodweb
