#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "dsl/text/source.hpp"
#include "framework/output/file.hpp"
#include "tests/output/scratch.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
namespace fs = std::filesystem;

namespace {

void save(const fs::path& path, const std::string& text) {
  write_file(path, [&](std::ostream& out) { out << text; });
}

auto files_in(const fs::path& folder) { return std::distance(fs::directory_iterator(folder), {}); }

/// Starts a copy of this process, which exits with what `work` returns.
pid_t start_process(const std::function<int()>& work) {
  const pid_t child = ::fork();
  if (child != 0) return child;
  try {
    ::_exit(work());
  } catch (...) {
    ::_exit(99);
  }
}

int wait_for(pid_t child) {
  int status = -1;
  ::waitpid(child, &status, 0);
  return status;
}

/// Root may write anywhere, so it takes another identity for as long as this lives.
struct OrdinaryUser {
  OrdinaryUser() { REQUIRE((!was_root || ::seteuid(65534) == 0)); }
  OrdinaryUser(const OrdinaryUser&) = delete;
  OrdinaryUser& operator=(const OrdinaryUser&) = delete;
  ~OrdinaryUser() {
    if (was_root) std::ignore = ::seteuid(0);
  }
  bool was_root = ::geteuid() == 0;
};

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

TEST_CASE("A signal that ends the process leaves the old file and no other") {
  const Scratch folder;
  const fs::path path = folder.path / "result.csv";
  save(path, "old");
  const int signal = GENERATE(SIGTERM, SIGINT, SIGHUP);
  const auto interrupted = [&](void (*disposition)(int)) {
    return wait_for(start_process([&] {
      std::signal(signal, disposition);
      write_file(path, [&](std::ostream& out) { out << "new" << std::flush << std::raise(signal); });
      return 0;
    }));
  };
  const int status = interrupted(SIG_DFL);
  CHECK((WIFSIGNALED(status) && WTERMSIG(status) == signal));
  CHECK(content_of(path) == "old");
  CHECK(files_in(folder.path) == 1);

  // As under nohup.
  CHECK(interrupted(SIG_IGN) == 0);
  CHECK(content_of(path) == "new0");
}

TEST_CASE("A non-blocking pipe gets the whole text") {
  const int stream = GENERATE(STDOUT_FILENO, STDERR_FILENO);
  const std::string text(4'000'000, 'x');
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  const pid_t writer = start_process([&] {
    ::fcntl(ends[1], F_SETFL, O_NONBLOCK);
    ::dup2(ends[1], stream);
    stream == STDERR_FILENO ? write_standard_error(text)
                            : write_standard_output([&](std::ostream& out) { out << text; });
    return 0;
  });
  ::close(ends[1]);
  // In small pieces, so that the writer finds the pipe full.
  std::array<char, 256> piece{};
  std::size_t received = 0;
  for (ssize_t count = 0; (count = ::read(ends[0], piece.data(), piece.size())) > 0;)
    received += static_cast<std::size_t>(count);
  ::close(ends[0]);
  CHECK(wait_for(writer) == 0);
  CHECK(received == text.size());
}

TEST_CASE("A writable file whose folder forbids its replacement is known beforehand") {
  const Scratch folder;
  const fs::path path = folder.path / "result.csv";
  save(path, "old");
  fs::permissions(path, static_cast<fs::perms>(0666));
  const auto check_obstacle = [&](unsigned permissions, const std::string& cause) {
    fs::permissions(folder.path, static_cast<fs::perms>(permissions));
    const OrdinaryUser user;
    CHECK_THAT(obstacle_to_writing(path).value_or("none"), Contains(cause));
    if (cause != "none") CHECK_THROWS(save(path, "new"));
  };
  check_obstacle(0555, "no file can be made in the folder");
  // Only root can make a file that is another user's.
  if (::geteuid() == 0) check_obstacle(01777, "only its owner may replace it");
  check_obstacle(0777, "none");
  CHECK(content_of(path) == "old");
  CHECK(files_in(folder.path) == 1);
}
