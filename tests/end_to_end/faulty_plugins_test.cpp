#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

TEST_CASE("a plugin that cannot be used gets a message that names it") {
  const Sandbox box;
  box.write("notes.so", "not a library");
  const auto [file, cause] = GENERATE(table<std::string, std::string>({
      {"absent.so", "absent.so is not there"},
      {".", "is a folder"},
      {"notes.so", "notes.so is not a foodweb plugin"},
      {"$BUILD/tests/no_entry.so", "no_entry.so is not a foodweb plugin: it has no entry point"},
      {"$BUILD/tests/wrong_version.so", "wrong_version.so was built for interface version 999"},
      {"$BUILD/tests/old_strings.so", "old_strings.so was built with another C++ standard library"},
      {"$BUILD/tests/debug_containers.so", "debug_containers.so was built with another C++ standard library"},
      {"$BUILD/tests/clash.so", "clash.so offers a scheme called 'factorial', but"},
      {"$BUILD/tests/throws_on_load.so", "throws_on_load.so failed while loading: no licence"},
  }));
  const Finished run = box.foodweb("plugins --plugin " + file);
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains(cause));
}

TEST_CASE("whatever a scheme throws becomes a message that names the plugin") {
  const auto [mistake, cause] =
      GENERATE(table<std::string, std::string>({{"none", "out of seeds"},
                                                {"number", "not a std::exception"},
                                                {"undeclared", "'surprise' without declaring it"},
                                                {"size", "99 values"}}));
  const Finished run = Sandbox().foodweb(
      "decompose diamond.fw --plugin $BUILD/tests/throws.so --scheme fragile --option mistake=" + mistake);
  CHECK(run.status == 1);
  CHECK(run.out.empty());
  CHECK_THAT(run.err, Contains("the scheme 'fragile' of the plugin") && Contains("throws.so") && Contains(cause));
}

TEST_CASE("a response that throws is an error at its link") {
  const Model model("species A { initial = 1 }\nspecies B { initial = 1 }\nA eats B : brittle()");
  const Finished run = model.foodweb("check m.fw --plugin $BUILD/tests/throws.so");
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("m.fw:3:") && Contains("throws.so failed"));
}

TEST_CASE("a plugin that is cut short anywhere is refused") {
  const std::string bytes = GENERATE("20", "100", "9000");
  const Finished run =
      Sandbox().shell("head -c " + bytes + " $BUILD/tests/throws.so > cut.so; foodweb plugins --plugin cut.so");
  CHECK(run.status == 2);
  CHECK_THAT(run.err, Contains("cut.so"));
}

TEST_CASE("a missing entry of the plugin path is pointed out") {
  const Finished run = Sandbox().shell("FOODWEB_PLUGIN_PATH=:gone foodweb plugins");
  CHECK(run.status == 0);
  CHECK(run.err == "warning: FOODWEB_PLUGIN_PATH names gone, which is not there\n");
}

TEST_CASE("a scheme whose reports do not fit its declaration or the model gets a warning") {
  const auto [mistake, cause] = GENERATE(table<std::string, std::string>(
      {{"parts", "'fragile' declares as parts do not add up"}, {"species", "'fragile' reports on 'Nobody'"}}));
  const Finished run = Sandbox().foodweb(
      "decompose diamond.fw --plugin $BUILD/tests/throws.so --scheme fragile --option mistake=" + mistake);
  CHECK(run.status == 0);
  CHECK_THAT(run.err, Contains(cause));
}
