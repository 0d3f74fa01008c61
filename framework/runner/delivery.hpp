#pragma once

#include "framework/output/output.hpp"
#include "framework/runner/command_files.hpp"

namespace foodweb {

/// Sends a command's result where the user asked for it.
class Delivery {
 public:
  /// Checks the formats and the files at once, so that no long run ends at a file that cannot be written. Throws Error.
  /// `model` is null for a command that reads none.
  Delivery(const Arguments& arguments, const Source* model);

  [[nodiscard]] const std::string& format() const { return format_; }
  void send_text(const std::string& text) const;
  /// Writes the result, its figure and its report, then the messages. Returns the exit status.
  [[nodiscard]] int send(const Result& result) const;
  /// To standard error.
  void tell(const Message& message) const;

 private:
  using Writer = std::function<void(std::ostream&)>;
  void write(const Result& result, std::ostream& out) const;
  void save(const std::string& option, bool is_incomplete, const Writer& writer) const;

  const Arguments& arguments_;
  std::string format_;
  PlotOptions plot_;
  CommandFiles files_;
};

}  // namespace foodweb
