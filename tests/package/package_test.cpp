#include <algorithm>

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

using namespace foodweb::testing;

namespace {

std::string must_succeed(const Sandbox& box, const std::string& script) {
  const Finished run = box.shell("set -e\n" + script);
  INFO(script << "\n" << run.out << run.err);
  REQUIRE(run.status == 0);
  return run.out;
}

/// Into ./usr, by way of another folder, so that nothing can lean on where it was installed.
void install(const Sandbox& box) {
  must_succeed(box, "cmake --install $BUILD --prefix $PWD/first >/dev/null; mv first usr");
}

/// The installation must run from its own library, plugins and models.
void check_stands_alone(const Sandbox& box) {
  const std::string traces = must_succeed(
      box, "ldd usr/bin/foodweb; usr/bin/foodweb plugins; cd /; $OLDPWD/usr/bin/foodweb check diamond.fw 2>&1");
  CHECK_THAT(traces,
             Contains(box.folder() + "/usr/share/foodweb/models/diamond.fw") && Contains("environment-predator.so"));
  CHECK_THAT(traces, !Contains(FOODWEB_SOURCE_DIR "/"));
  CHECK_THAT(must_succeed(box, "usr/bin/foodweb decompose diamond --replicates 4"), Contains("C2 can invade"));
}

void check_embedder(const Sandbox& box, const std::string& options) {
  must_succeed(box, "cmake -S $SOURCE/tests/package/embedder -B embedder -G Ninja " + options +
                        "\ncmake --build embedder --target embedder -j $(nproc)");
  CHECK(Table(must_succeed(box, "embedder/embedder $SOURCE/models/diamond.fw")).value("C2", "delta_P") ==
        Approx(0.054).margin(0.004));
  CHECK_THAT(box.shell("embedder/embedder nothing.fw").err, Contains("nothing.fw"));
}

}  // namespace

TEST_CASE("an installation finds its plugins and models from any folder") {
  const Sandbox box;
  install(box);
  check_stands_alone(box);
}

TEST_CASE("the .deb holds such an installation, and names what it needs") {
  const Sandbox box;
  must_succeed(box, "cpack --config $BUILD/CPackConfig.cmake -B deb; dpkg-deb --extract deb/foodweb_*.deb .");
  CHECK_THAT(must_succeed(box, "dpkg-deb --field deb/foodweb_*.deb Depends"),
             Contains("libsleef") && Contains("libsundials-cvode"));
  check_stands_alone(box);
}

TEST_CASE("the archive needs only the system's C and C++ libraries, and has the licences of the rest") {
  const Sandbox box;
  must_succeed(
      box, "mkdir usr; tar -xf $($SOURCE/packaging/archive.sh $BUILD made) -C usr --strip-components 1; rm -r made");
  check_stands_alone(box);
  CHECK(must_succeed(box,
                     "ldd usr/bin/foodweb usr/lib/foodweb/*.so | grep '=>' | grep -vF \"=> $PWD/usr/\" |"
                     "{ grep -vE '^.lib(c|m|gcc_s|stdc..|c..|c..abi|unwind)\\.so' || true; }")
            .empty());
  CHECK_THAT(must_succeed(box, "ls usr/share/doc/foodweb/licences"),
             Contains("llvm") && Contains("sleef") && Contains("sundials") && Contains("eigen") && Contains("Apache"));
  CHECK(box.has("usr/include/foodweb/plugin.hpp"));
  must_succeed(box,
               "mkdir other; for file in usr/lib/*.so*; do echo broken >other/${file##*/}; done; LD_LIBRARY_PATH=other "
               "usr/bin/foodweb --version");
  if (box.shell("getconf GNU_LIBC_VERSION").out == "glibc 2.36\n")
    CHECK(box.read("usr/share/foodweb/glibc-needed") == "2.34\n");
}

TEST_CASE("the example plugins build outside the tree, and run") {
  const Sandbox box;
  install(box);
  for (const std::string example : {"minimal-scheme", "ivlev-response"}) {
    must_succeed(box, "cp -r usr/share/foodweb/examples/" + example + " .\ncmake -S " + example + " -B " + example +
                          "/build -DCMAKE_PREFIX_PATH=$PWD/usr\ncmake --build " + example + "/build");
    CHECK(std::stoi(must_succeed(box, "cat " + example + "/*.cpp | wc -l")) < 60);
  }
  const std::string scheme = "usr/bin/foodweb decompose diamond.fw --replicates 8 --format csv ";
  const Table own =
      Table(must_succeed(box, scheme + "--plugin minimal-scheme/build/one-channel.so --scheme one-channel"));
  const Table shipped =
      Table(must_succeed(box, scheme + "--scheme factorial --option channels=environment --option method=resimulate"));
  CHECK(own.column("mean") == shipped.column("mean"));

  const std::string web = R"(species R { initial = 1; growth = 1 - R }
      species S { initial = 2; growth = 2 - S }
      species C { initial = 1; mortality = 0.3 }
      C eats R, S : ivlev(rate = 0.5, k = 2, preference = [1, 0.3]))";
  box.write("plugin.fw", web);
  box.write("written.fw", web + "\nresponse ivlev(rate, k) = rate * consumer * (1 - exp(-k * total)) * prey / total");
  const Table from_plugin(
      must_succeed(box, "FOODWEB_PLUGIN_PATH=ivlev-response/build usr/bin/foodweb simulate plugin.fw --steps 20"));
  CHECK_THAT(from_plugin.column("C"),
             ApproxEach(box.table("simulate written.fw --steps 20").column("C")).epsilon(1e-9));
}

TEST_CASE("another project uses the library through find_package") {
  const Sandbox box;
  install(box);
  check_embedder(box, "-DCMAKE_PREFIX_PATH=$PWD/usr");
}

TEST_CASE("another project takes the library by FetchContent from a git URL") {
  const Sandbox box;
  must_succeed(
      box,
      "mkdir upstream; cd upstream; cp -r "
      "$SOURCE/{CMakeLists.txt,README.md,LICENSE,cmake,docs,dsl,framework,models,plugins} .\n"
      "git init -q -b main; git add .; git -c user.name=test -c user.email=test@example.invalid commit -qm Snapshot");
  check_embedder(box, "-DFOODWEB_GIT_URL=file://$PWD/upstream");
}
