// A log of finished tasks.
#pragma once

#include <cstdio>
#include <filesystem>

#include "framework/tasks/task_result.hpp"

namespace foodweb {

/// A command always makes the same tasks in the same order, so it resumes by reading their
/// results in place of computing them. A record cut short by a kill is dropped.
class Checkpoint {
 public:
  /// Named parts, such as "model" and "seed", that must all match for the log to be used.
  using Identity = std::map<std::string, std::string>;

  /// Opens the file or starts it. Throws Error, and leaves the file as it is, if it belongs to other work.
  /// The `circumstances` are stored in a new file, and need not match in an old one.
  Checkpoint(const std::filesystem::path& path, const Identity& identity, const Identity& circumstances);

  /// Those of the run that started the file.
  [[nodiscard]] const Identity& stored() const { return stored_; }

  /// The next stored results, until there are none.
  std::optional<TaskResult> next();
  /// For use once next() has run out.
  void append(const TaskResult& task_result);

 private:
  std::optional<std::vector<std::uint8_t>> read_record();
  void check_header(const Identity& identity);
  [[noreturn]] void fail_to_write() const;

  std::string name_;
  Identity stored_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::uintmax_t size_ = 0;
  bool is_read_ = false;
};

}  // namespace foodweb
