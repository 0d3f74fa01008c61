// Systems and host programs that differ from the usual ones.
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

TEST_CASE("the library finds shipped models and plugins, even if loaded by a relative path that then goes stale") {
  const Finished run =
      Sandbox().shell("ln -s $BUILD/lib near; LD_LIBRARY_PATH=near $BUILD/tests/library_user diamond.fw 2");
  INFO(run.err);
  CHECK(run.status == 0);
  CHECK_THAT(run.out, Contains("delta_EP"));
}

TEST_CASE("threads that the library cannot have are an exception, and do not end its host") {
  const auto [threads, cause] = GENERATE(
      table<std::string, std::string>({{"1024", "cannot start 1024 threads"}, {"100000", "must be from 1 to 1024"}}));
  const Finished run = Sandbox().shell("ulimit -s 8192 -v 1000000; $BUILD/tests/library_user diamond.fw " + threads);
  CHECK(run.status == 1);
  CHECK_THAT(run.err, Contains(cause));
}

TEST_CASE("a system that forbids executable memory is named as the cause") {
  const Finished run = Sandbox().shell("LD_PRELOAD=$BUILD/tests/no_executable_memory.so foodweb invade diamond.fw");
  CHECK(run.status == 1);
  CHECK_THAT(run.err, Contains("allow executable memory") && !Contains("JIT"));
}

#ifdef __x86_64__
TEST_CASE("a CPU whose AVX the system has switched off gives the same series") {
  const Sandbox box;
  const std::string arguments = "simulate lottery.fw --steps 5";
  const Finished run = box.shell("qemu-x86_64 -cpu Haswell,-xsave $BUILD/foodweb " + arguments);
  INFO(run.err);
  REQUIRE(run.status == 0);
  CHECK_THAT(Table(run.out).column("N[1]"), ApproxEach(box.table(arguments).column("N[1]")).epsilon(1e-12));
}
#endif
