#include "framework/platform/system.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#ifdef __linux__
#include <link.h>
#include <malloc.h>

#include <cstring>
#include <fstream>
#endif

namespace foodweb {

#ifdef __linux__

bool is_library_cut_short(const std::filesystem::path& library) {
  std::ifstream in(library, std::ios::binary);
  const auto read = [&](auto& record) { return !in.read(reinterpret_cast<char*>(&record), sizeof record).fail(); };
  ElfW(Ehdr) header{};
  ElfW(Phdr) segment{};
  if (!read(header) || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_phentsize != sizeof segment)
    return false;
  const std::uintmax_t size = std::filesystem::file_size(library);
  in.seekg(static_cast<std::streamoff>(header.e_phoff));
  for (unsigned k = 0; k < header.e_phnum; ++k) {
    if (!read(segment) || segment.p_filesz > size || segment.p_offset > size - segment.p_filesz) return true;
  }
  return false;
}

std::optional<std::string> obstacle_to_renaming_over(const std::filesystem::path& file) {
  struct statx details{};
  if (::statx(AT_FDCWD, file.c_str(), 0, 0, &details) != 0) return std::nullopt;
  if ((details.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0)
    return "it is mounted as a single file, which cannot be replaced. Mount its folder instead";
  if ((details.stx_attributes & STATX_ATTR_APPEND) != 0) return "it may only be appended to";
  return std::nullopt;
}

void prefer_large_allocations() {
#ifdef M_TOP_PAD
  constexpr int megabyte = 1 << 20;
  mallopt(M_TOP_PAD, 4 * megabyte);
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
  mallopt(M_TRIM_THRESHOLD, 64 * megabyte);
#endif
}

#else

void prefer_large_allocations() {}

// The loader of macOS checks the segments itself.
bool is_library_cut_short(const std::filesystem::path&) { return false; }

std::optional<std::string> obstacle_to_renaming_over(const std::filesystem::path& file) {
  struct stat details{};
  if (::stat(file.c_str(), &details) != 0 || (details.st_flags & (UF_APPEND | SF_APPEND)) == 0) return std::nullopt;
  return "it may only be appended to";
}

#endif

}  // namespace foodweb
