#include "framework/platform/cpu_quota.hpp"

#include <fstream>
#include <string>

namespace foodweb {
namespace {

/// No limit is written as "max" in version 2 of control groups, and as -1 in version 1.
std::optional<double> quota_of_group(const std::filesystem::path& folder) {
  double time = 0;
  double period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> time >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> time;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? std::optional(time / period) : std::nullopt;
}

}  // namespace

std::optional<double> cpu_quota(const std::filesystem::path& root) {
  std::optional<double> least;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group);) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    // Each group above ours limits it too. In a container, the topmost folder may be our own group.
    std::filesystem::path folder = root / (is_version_2 ? "sys/fs/cgroup" : "sys/fs/cgroup/cpu");
    for (const std::filesystem::path& part : std::filesystem::path(group)) {
      folder /= part.relative_path();
      const std::optional<double> quota = quota_of_group(folder);
      if (quota && (!least || *quota < *least)) least = quota;
    }
  }
  return least;
}

}  // namespace foodweb
