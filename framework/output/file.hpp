// Writing to files and to the standard streams.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>

namespace foodweb {

/// Writes a file whole or not at all. Keeps an existing file's permissions, follows a symbolic link, and writes
/// straight to a device or pipe. Throws std::runtime_error naming the file and the cause.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

/// Why write_file would fail on this path, as far as that can be known beforehand. It changes no file.
std::optional<std::string> obstacle_to_writing(const std::filesystem::path& path);

/// A reader that has gone, as `head` does, is no error. For a full disk it throws std::runtime_error.
void write_standard_output(const std::function<void(std::ostream&)>& write);
/// A failure is ignored, as there is nowhere to report it.
void write_standard_error(const std::string& text);

}  // namespace foodweb
