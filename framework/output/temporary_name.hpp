// A temporary file's name, which is cleaned up even after a signal.
#pragma once

#include <filesystem>
#include <mutex>
#include <vector>

namespace foodweb {

/// An unused name in a folder. Whatever has that name is removed when this object goes, or when a signal such as
/// SIGTERM ends the process first. A process has one at a time.
class TemporaryName {
 public:
  explicit TemporaryName(const std::filesystem::path& folder);
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  [[nodiscard]] const char* c_str() const { return path_.c_str(); }

 private:
  std::scoped_lock<std::mutex> only_one_;
  std::filesystem::path path_;
  std::vector<int> caught_signals_;
};

}  // namespace foodweb
