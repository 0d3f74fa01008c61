// Two functions are all that would tie the library to a glibc newer than 2.34. cmake/Platform.cmake sends their calls
// here, so that the archive runs on systems as old as that.
#include <unistd.h>

#include <cstdint>

#ifdef __GLIBC__

#ifdef __x86_64__
__asm__(".symver first_hypot, hypot@GLIBC_2.2.5");
#else
__asm__(".symver first_hypot, hypot@GLIBC_2.17");
#endif

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker chooses these names.
extern "C" {
double first_hypot(double x, double y);

double __wrap_hypot(double x, double y) { return first_hypot(x, y); }

/// LLVM names temporary files with it.
std::uint32_t __wrap_arc4random() {
  std::uint32_t bits = 0;
  return getentropy(&bits, sizeof bits) == 0 ? bits : static_cast<std::uint32_t>(getpid());
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

#endif
