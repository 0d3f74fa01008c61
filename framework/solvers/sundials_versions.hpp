// What SUNDIALS 6 and 7 spell differently. We report failures ourselves, and version 7 would print into the results.
#pragma once

#include <cvode/cvode.h>

namespace foodweb {

/// Null if there is no memory.
inline SUNContext silent_sundials_context() {
  SUNContext context = nullptr;
#if SUNDIALS_VERSION_MAJOR >= 7
  if (SUNContext_Create(SUN_COMM_NULL, &context) == 0) SUNContext_ClearErrHandlers(context);
#else
  SUNContext_Create(nullptr, &context);
#endif
  return context;
}

inline void silence_cvode(void* solver) {
  CVodeSetMaxHnilWarns(solver, -1);
#if SUNDIALS_VERSION_MAJOR < 7
  CVodeSetErrFile(solver, nullptr);
#endif
}

}  // namespace foodweb
