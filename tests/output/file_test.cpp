#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>

#include "framework/output/output.hpp"
#include "tests/output/scratch.hpp"

using namespace foodweb;
using Catch::Contains;
namespace fs = std::filesystem;

namespace {

void save(const fs::path& path, const std::string& text) {
  write_file(path, [&](std::ostream& out) { out << text; });
}

auto files_in(const fs::path& folder) { return std::distance(fs::directory_iterator(folder), {}); }

}  // namespace

TEST_CASE("A replaced file keeps its permissions, and a link stays a link") {
  const Scratch folder;
  const std::string long_text(200000, 'x');
  fs::create_symlink("result.csv", folder.path / "link");
  save(folder.path / "link", "old");
  fs::permissions(folder.path / "result.csv", static_cast<fs::perms>(0640));
  save(folder.path / "link", long_text);
  CHECK(fs::is_symlink(folder.path / "link"));
  CHECK(content_of(folder.path / "result.csv") == long_text);
  CHECK(fs::status(folder.path / "result.csv").permissions() == static_cast<fs::perms>(0640));
  CHECK(files_in(folder.path) == 2);
}

TEST_CASE("A new file gets the usual permissions, even under the longest name") {
  const Scratch folder;
  std::ofstream(folder.path / "plain") << "x";
  save(folder.path / std::string(255, 'n'), "x");
  CHECK(fs::status(folder.path / std::string(255, 'n')).permissions() ==
        fs::status(folder.path / "plain").permissions());
}

TEST_CASE("A file survives a failure part of the way through its replacement") {
  const Scratch folder;
  const fs::path path = folder.path / "result.csv";
  save(path, "old");
  SECTION("in the writer") {
    const auto give_up = [](std::ostream& out) {
      out << std::string(200000, 'x');
      throw InputError("no such term");
    };
    CHECK_THROWS_AS(write_file(path, give_up), InputError);
  }
  SECTION("in the file system") {
    rlimit before{};
    REQUIRE(::getrlimit(RLIMIT_FSIZE, &before) == 0);
    const rlimit small{1000, before.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    std::string message;
    ::setrlimit(RLIMIT_FSIZE, &small);
    try {
      save(path, std::string(200000, 'x'));
    } catch (const std::runtime_error& error) {
      message = error.what();
    }
    ::setrlimit(RLIMIT_FSIZE, &before);
    std::signal(SIGXFSZ, handler);
    CHECK_THAT(message, Contains("result.csv") && Contains("too large"));
  }
  CHECK(content_of(path) == "old");
  CHECK(files_in(folder.path) == 1);
}

TEST_CASE("A file that cannot be written is named, with the cause") {
  const Scratch folder;
  CHECK_THROWS_WITH(save(folder.path / "none/a.csv", "x"), Contains("none/a.csv") && Contains("no such folder"));
  CHECK_THROWS_WITH(save(folder.path, "x"), Contains("it is a folder"));
  CHECK_THROWS_WITH(save("", "x"), Contains("empty name"));
  if (fs::is_character_file("/dev/full")) CHECK_THROWS_WITH(save("/dev/full", "x"), Contains("disk is full"));
  fs::create_symlink("loop", folder.path / "loop");
  CHECK_THROWS_WITH(save(folder.path / "loop", "x"), Contains("symbolic links"));
  CHECK(files_in(folder.path) == 1);
}

TEST_CASE("Pipes and open descriptors are written to, not replaced") {
  const Scratch folder;
  const fs::path pipe = folder.path / "pipe";
  REQUIRE(::mkfifo(pipe.c_str(), 0600) == 0);
  const int reader = ::open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
  save(pipe, "abc");
  std::string received(3, ' ');
  CHECK(::read(reader, received.data(), received.size()) == 3);
  CHECK(received == "abc");
  ::close(reader);

  // As after `--output /dev/stdout >> log`.
  save(folder.path / "log", "first ");
  const int log = ::open((folder.path / "log").c_str(), O_WRONLY | O_APPEND);
  save("/dev/fd/" + std::to_string(log), "second");
  ::close(log);
  CHECK(content_of(folder.path / "log") == "first second");
}
