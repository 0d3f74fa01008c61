#include "framework/output/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <ostream>
#include <system_error>
#include <utility>

#include "framework/output/temporary_name.hpp"
#include "framework/platform/system.hpp"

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
      if (written >= 0) {
        next += written;
      } else if (errno == EAGAIN) {
        // Another program that shares this pipe or terminal has made it non-blocking.
        pollfd has_room{descriptor_, POLLOUT, 0};
        ::poll(&has_room, 1, -1);
      } else if (errno != EINTR) {
        throw Failure(errno);
      }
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

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Empty if there is no such file.
std::optional<struct stat> status_of(const fs::path& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) == 0) return status;
  if (errno != ENOENT) throw Failure(errno);
  return std::nullopt;
}

int create(const TemporaryName& name, mode_t permissions) {
  return ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
}

/// Some file systems cannot do it, which is no failure.
void flush_to_disk(int descriptor) {
  if (::fsync(descriptor) != 0 && errno != EINVAL) throw Failure(errno);
}

void replace(const fs::path& target, const std::optional<struct stat>& old,
             const std::function<void(std::ostream&)>& write) {
  // Renaming would get round a file's write protection.
  if (old) checked(::access(target.c_str(), W_OK));

  const TemporaryName temporary(folder_of(target));
  OpenFile file(create(temporary, old ? 0600 : 0666));
  file.fill(write);
  if (old) {
    // Only root may give a file away, and some file systems have no permissions; neither should lose the result.
    if (::fchown(file.descriptor(), old->st_uid, old->st_gid) != 0) {
      std::ignore = ::fchown(file.descriptor(), static_cast<uid_t>(-1), old->st_gid);
    }
    ::fchmod(file.descriptor(), old->st_mode & 07777U);
  }
  flush_to_disk(file.descriptor());
  file.close();
  checked(::rename(temporary.c_str(), target.c_str()));
  // The new name is on the disk only once the folder is. A folder that we may not read cannot be flushed.
  const int folder = ::open(folder_of(target).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder >= 0) flush_to_disk(OpenFile(folder).descriptor());
}

/// Tries what `replace` does, up to the renaming, and then asks whether the system would allow that.
std::optional<std::string> obstacle_to_replacing(const fs::path& target, const std::optional<struct stat>& old) {
  const fs::path folder = folder_of(target);
  const auto folder_status = status_of(folder);
  if (!folder_status) return "there is no folder " + fs::absolute(folder).string();
  try {
    const TemporaryName trial(folder);
    OpenFile(create(trial, 0600)).close();
  } catch (const Failure& failure) {
    return fmt::format("no file can be made in the folder {} ({}){}", folder.string(), explain(failure.cause),
                       old ? ", and a result is written to a new file that then replaces the old one" : "");
  }
  if (!old) return std::nullopt;
  const uid_t user = ::geteuid();
  if ((folder_status->st_mode & S_ISVTX) != 0 && user != 0 && user != old->st_uid && user != folder_status->st_uid)
    return fmt::format("it is another user's, and in the folder {} only its owner may replace it", folder.string());
  return obstacle_to_renaming_over(target);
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
    if (const auto descriptor = own_descriptor(target)) {
      // The shell may have pointed it at a file, which must be neither replaced nor emptied.
      write_straight(::dup(*descriptor), write);
    } else if (const auto old = status_of(target); !old || S_ISREG(old->st_mode)) {
      replace(target, old, write);
    } else {
      write_straight(::open(target.c_str(), O_WRONLY | O_CLOEXEC), write);
    }
  } catch (const Failure& failure) {
    throw std::runtime_error(fmt::format("cannot write '{}': {}", path.string(), explain(failure.cause)));
  }
}

std::optional<std::string> obstacle_to_writing(const fs::path& path) try {
  const fs::path target = follow_links(path);
  if (const auto descriptor = own_descriptor(target)) {
    const int flags = ::fcntl(*descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) return "it is not open for writing";
    return std::nullopt;
  }
  const auto old = status_of(target);
  if (old && S_ISDIR(old->st_mode)) return explain(EISDIR);
  if (old) checked(::access(target.c_str(), W_OK));
  return !old || S_ISREG(old->st_mode) ? obstacle_to_replacing(target, old) : std::nullopt;
} catch (const Failure& failure) {
  return explain(failure.cause);
}

void write_standard_output(const std::function<void(std::ostream&)>& write) try {
  write_straight(::dup(STDOUT_FILENO), write);
} catch (const Failure& failure) {
  if (failure.cause != EPIPE)
    throw std::runtime_error("cannot write to standard output: " + std::generic_category().message(failure.cause));
}

void write_standard_error(const std::string& text) try {
  write_straight(::dup(STDERR_FILENO), [&](std::ostream& out) { out << text; });
} catch (const Failure&) {  // NOLINT(bugprone-empty-catch): there is nowhere to report it.
}

}  // namespace foodweb
