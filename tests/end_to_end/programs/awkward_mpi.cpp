// With LD_PRELOAD, it gives a rank the trait that $MPI_TRAIT names.
#include <dlfcn.h>
#include <mpi.h>
#include <pthread.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <new>

namespace {

std::atomic<bool> has_started = false;

bool has_trait(const char* name) {
  const char* trait = std::getenv("MPI_TRAIT");
  return trait != nullptr && std::strcmp(trait, name) == 0;
}

}  // namespace

extern "C" {

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  const int outcome = PMPI_Init_thread(argc, argv, required, provided);
  if (has_trait("single_threaded")) *provided = MPI_THREAD_SINGLE;
  has_started = true;
  return outcome;
}

// The standard allows any send to wait for its receiver, so these always do.
int MPI_Send(const void* bytes, int count, MPI_Datatype type, int rank, int tag, MPI_Comm ranks) {
  return PMPI_Ssend(bytes, count, type, rank, tag, ranks);
}

int MPI_Isend(const void* bytes, int count, MPI_Datatype type, int rank, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  return PMPI_Issend(bytes, count, type, rank, tag, ranks, request);
}

int MPI_Get_count(const MPI_Status* status, MPI_Datatype type, int* count) {
  static int letters = 0;
  if (has_trait("out_of_memory") && ++letters == 2) throw std::bad_alloc();
  return PMPI_Get_count(status, type, count);
}

int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                   void* argument) noexcept {
  // The one thread with attributes of its own reads the model, before any work is shared.
  if (has_started && attributes == nullptr && has_trait("out_of_threads")) return EAGAIN;
  return reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, start,
                                                                                         argument);
}
}
