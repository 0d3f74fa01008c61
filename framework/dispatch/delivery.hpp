// Sends a command's result where the user asked for it.
#pragma once

#include "framework/dispatch/client.hpp"
#include "framework/dispatch/command_files.hpp"
#include "framework/options/command.hpp"
#include "framework/output/output.hpp"

namespace foodweb {

class Delivery {
 public:
  /// Checks the formats and the files at once, so that no long run ends at a file that cannot be written. Throws Error.
  /// `model` is null for a command that reads none.
  Delivery(const Command& command, const Arguments& arguments, const Client& client, const Source* model);

  [[nodiscard]] const std::string& format() const { return format_; }
  /// Writes the result, its figure and its report, then the messages.
  void send(const Result& result) const;

 private:
  using Writer = Client::Writer;
  void write(const Result& result, std::ostream& out) const;
  void save(const std::string& option, bool is_incomplete, const Writer& writer) const;

  bool is_stored_;  // the result is read from a file, and so are its errors
  const Arguments& arguments_;
  const Client& client_;
  std::string format_;
  PlotOptions plot_;
  CommandFiles files_;
};

}  // namespace foodweb
