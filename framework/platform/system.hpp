// What differs between operating systems: Linux and macOS.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace foodweb {

/// Whether a shared library lacks the end of its segments, where the loader would die instead of saying so.
bool is_library_cut_short(const std::filesystem::path& library);

/// Why the system would not let another file be renamed over this one, whatever the permissions.
std::optional<std::string> obstacle_to_renaming_over(const std::filesystem::path& file);

/// Has the allocator take memory from the system in large pieces, and keep it. For our own programs, not for a host.
void prefer_large_allocations();

}  // namespace foodweb
