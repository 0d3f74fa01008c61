#pragma once

#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <list>
#include <optional>
#include <vector>

namespace foodweb {

/// Messages between MPI ranks. Neither sending nor receiving waits for the other rank to act, so two ranks that send
/// to each other at once cannot block, however little MPI buffers.
class Mailbox {
 public:
  using Bytes = std::vector<std::uint8_t>;
  struct Letter {
    int sender = 0;
    int tag = 0;
    Bytes bytes;
  };
  /// Between looks for a letter. MPI's own waits spin, which would take a core from the threads that compute.
  static constexpr std::chrono::microseconds pause{500};

  void send(int rank, int tag, Bytes bytes = {});
  std::optional<Letter> receive();
  Letter wait_for_letter();
  void wait_until_all_are_sent();

 private:
  struct Outgoing {
    Bytes bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  void forget_those_sent();

  std::list<Outgoing> outgoing_;
};

}  // namespace foodweb
