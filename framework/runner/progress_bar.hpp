// Shows how far the work is.
#pragma once

#include <chrono>
#include <string>

namespace foodweb {

/// A bar with the time left, on standard error. It appears only if the work lasts, and wipes itself at the end.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { wipe(); }

  /// As TaskRunner::Progress.
  void update(const std::string& label, double done, double resumed);
  void wipe();

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point piece_started_ = Clock::now();
  Clock::time_point drawn_ = Clock::now();
  bool is_visible_ = false;
};

}  // namespace foodweb
