#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <ostream>
#include <system_error>
#include <utility>

#include "framework/output/output.hpp"

namespace foodweb {
namespace {

namespace fs = std::filesystem;

/// A failed system call of ours, as opposed to whatever the caller's writer throws.
struct Failure : std::exception {
  explicit Failure(int code) : cause(code) {}
  int cause;
};

int checked(int outcome) {
  if (outcome < 0) throw Failure(errno);
  return outcome;
}

std::string explain(int cause) {
  switch (cause) {
    case ENOSPC:
      return "the disk is full (no space left on the device)";
    case ENOENT:
      return "there is no such folder";
    case EISDIR:
      return "it is a folder";
    case ENOTDIR:
      return "part of its path is not a folder";
    case EACCES:
      return "permission denied";
    case EPIPE:
      return "the pipe was closed";
    default:
      return std::generic_category().message(cause);
  }
}

/// Owns an open file. Unlike std::filebuf, it keeps the cause of a failure.
class OpenFile : public std::streambuf {
 public:
  explicit OpenFile(int descriptor) : descriptor_(checked(descriptor)), buffer_(std::size_t{1} << 16U) { rewind(); }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() override {
    if (descriptor_ >= 0) ::close(descriptor_);
  }

  [[nodiscard]] int descriptor() const { return descriptor_; }
  void close() { checked(::close(std::exchange(descriptor_, -1))); }

  void fill(const std::function<void(std::ostream&)>& write) {
    std::ostream stream(this);
    stream.exceptions(std::ios::badbit);
    write(stream);
    drain();
    if (!stream) throw Failure(EIO);
  }

 private:
  void rewind() { setp(buffer_.data(), buffer_.data() + buffer_.size()); }

  void drain() {
    for (const char* next = pbase(); next < pptr();) {
      const auto written = ::write(descriptor_, next, static_cast<std::size_t>(pptr() - next));
      if (written < 0 && errno != EINTR) throw Failure(errno);
      if (written > 0) next += written;
    }
    rewind();
  }

  int sync() override {
    drain();
    return 0;
  }

  int_type overflow(int_type character) override {
    drain();
    return character == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(character));
  }

  int descriptor_;
  std::vector<char> buffer_;
};

/// The descriptor that a path such as /dev/fd/1 stands for.
std::optional<int> own_descriptor(const fs::path& path) {
  std::error_code ignored;
  if (!fs::equivalent(path.parent_path(), "/dev/fd", ignored)) return std::nullopt;
  const std::string name = path.filename();
  int descriptor = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), descriptor);
  if (error != std::errc() || end != name.data() + name.size()) return std::nullopt;
  return descriptor;
}

fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int links = 0; !own_descriptor(path) && fs::is_symlink(path, error); ++links) {
    if (links == most_links) throw Failure(ELOOP);
    path = path.parent_path() / fs::read_symlink(path, error);
    if (error) throw Failure(error.value());
  }
  return path;
}

void replace(const fs::path& target, const struct stat* old, const std::function<void(std::ostream&)>& write) {
  // Renaming would get round a file's write protection.
  if (old != nullptr) checked(::access(target.c_str(), W_OK));

  static std::atomic<unsigned> count = 0;
  fs::path temporary;
  int descriptor = -1;
  do {
    temporary = target.parent_path() / fmt::format(".foodweb-{}-{}.tmp", ::getpid(), count++);
    descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old != nullptr ? 0600 : 0666);
  } while (descriptor < 0 && errno == EEXIST);

  OpenFile file(descriptor);
  try {
    file.fill(write);
    if (old != nullptr) {
      // Only root may give a file away, and some file systems have no permissions; neither should lose the result.
      if (::fchown(descriptor, old->st_uid, old->st_gid) != 0) {
        std::ignore = ::fchown(descriptor, static_cast<uid_t>(-1), old->st_gid);
      }
      ::fchmod(descriptor, old->st_mode & 07777U);
    }
    if (::fsync(descriptor) != 0 && errno != EINVAL) throw Failure(errno);
    file.close();
    checked(::rename(temporary.c_str(), target.c_str()));
  } catch (...) {
    ::unlink(temporary.c_str());
    throw;
  }
}

void write_straight(int descriptor, const std::function<void(std::ostream&)>& write) {
  OpenFile file(descriptor);
  file.fill(write);
  file.close();
}

}  // namespace

void write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  if (path.empty()) throw std::runtime_error("cannot write a file with an empty name");
  try {
    const fs::path target = follow_links(path);
    struct stat old {};
    if (const auto descriptor = own_descriptor(target)) {
      // The shell may have pointed it at a file, which must be neither replaced nor emptied.
      write_straight(::dup(*descriptor), write);
    } else if (::stat(target.c_str(), &old) != 0) {
      if (errno != ENOENT) throw Failure(errno);
      replace(target, nullptr, write);
    } else if (S_ISREG(old.st_mode)) {
      replace(target, &old, write);
    } else {
      write_straight(::open(target.c_str(), O_WRONLY | O_CLOEXEC), write);
    }
  } catch (const Failure& failure) {
    throw std::runtime_error(fmt::format("cannot write '{}': {}", path.string(), explain(failure.cause)));
  }
}

}  // namespace foodweb
