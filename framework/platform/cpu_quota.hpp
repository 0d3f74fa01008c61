// The limit that a container puts on the cores.
#pragma once

#include <filesystem>
#include <optional>

namespace foodweb {

/// How many cores' worth of time this process's control groups allow, as `docker run --cpus` sets it. Empty if there is
/// no limit. `root` is the folder that holds proc/ and sys/.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace foodweb
