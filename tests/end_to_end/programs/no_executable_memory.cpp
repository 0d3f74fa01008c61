// With LD_PRELOAD, it stands in for a system that forbids a program to run code that it has made.
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

extern "C" int mprotect(void* address, size_t size, int protection) noexcept {
  if ((protection & PROT_EXEC) == 0) return static_cast<int>(syscall(SYS_mprotect, address, size, protection));
  errno = EACCES;
  return -1;
}
