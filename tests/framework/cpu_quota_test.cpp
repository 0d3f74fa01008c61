#include "framework/platform/cpu_quota.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

TEST_CASE("the CPU quota is the least among a process's control group and those above it") {
  const foodweb::testing::Sandbox root;
  const auto quota = [&] { return foodweb::cpu_quota(root.folder()).value_or(-1); };
  CHECK(quota() == -1);
  REQUIRE(root.shell("mkdir -p proc/self sys/fs/cgroup/{jobs/7,cpu/other}").status == 0);

  SECTION("version 2") {
    root.write("proc/self/cgroup", "0::/jobs/7\n");
    root.write("sys/fs/cgroup/jobs/7/cpu.max", "max 100000\n");
    CHECK(quota() == -1);
    root.write("sys/fs/cgroup/jobs/cpu.max", "400000 100000\n");
    CHECK(quota() == 4);
    root.write("sys/fs/cgroup/jobs/7/cpu.max", "75000 50000\n");
    CHECK(quota() == 1.5);
  }
  SECTION("version 1, in a container that sees only its own group") {
    root.write("proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/docker/1f\n0::/\n");
    for (const std::string group : {"sys/fs/cgroup/cpu", "sys/fs/cgroup/cpu/other"})
      root.write(group + "/cpu.cfs_period_us", "100000\n");
    root.write("sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "100000\n");
    root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    CHECK(quota() == -1);
    root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "200000\n");
    CHECK(quota() == 2);
  }
}
