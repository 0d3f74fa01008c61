// What goes with write_file, which output.hpp declares.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>

namespace foodweb {

/// Why write_file would fail on this path, as far as that can be known beforehand. It changes no file.
std::optional<std::string> obstacle_to_writing(const std::filesystem::path& path);

/// A reader that has gone, as `head` does, is no error. For a full disk it throws std::runtime_error.
void write_standard_output(const std::function<void(std::ostream&)>& write);
/// A failure is ignored, as there is nowhere to report it.
void write_standard_error(const std::string& text);

}  // namespace foodweb
