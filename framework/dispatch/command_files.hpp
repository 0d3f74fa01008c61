// The files that a command reads and writes.
#pragma once

#include "dsl/text/source.hpp"
#include "framework/options/arguments.hpp"

namespace foodweb {

class CommandFiles {
 public:
  /// Throws Error if an output cannot be written, or would replace another of the files. `model` may be null.
  CommandFiles(const Arguments& arguments, const Source* model);

  /// NAME.partial.EXT, or a longer name if the command uses that one.
  [[nodiscard]] std::filesystem::path name_for_partial(const std::filesystem::path& output) const;

 private:
  std::map<std::filesystem::path, std::string> uses_;  // what each is
};

/// Empty if the name does not end in a type of file, as "rho_0.5" and "tmp.k3Fq81xZpa" do not.
std::string extension_of(const std::string& file);

}  // namespace foodweb
