// A thread that is waited for when it goes out of scope.
#pragma once

#include <functional>
#include <thread>

namespace foodweb {

/// libc++ has no std::jthread before version 20, and its std::async hangs where no thread can be started.
class JoiningThread {
 public:
  /// Throws std::system_error if the system has no thread to spare.
  explicit JoiningThread(std::function<void()> work) : thread_(std::move(work)) {}
  JoiningThread(const JoiningThread&) = delete;
  JoiningThread& operator=(const JoiningThread&) = delete;
  ~JoiningThread() { thread_.join(); }

 private:
  std::thread thread_;
};

}  // namespace foodweb
