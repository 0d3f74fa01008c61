// Messages between the processes of a cluster.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

namespace foodweb {

/// Neither sending nor receiving waits for the other rank to act, so two ranks that send to each other at once cannot
/// block, however little is buffered.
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

  virtual ~Mailbox() = default;
  virtual void send(int to, int tag, Bytes bytes) = 0;
  virtual std::optional<Letter> receive() = 0;
  virtual bool are_all_sent() = 0;
  /// Ends every rank's process.
  virtual void abort() = 0;

  int rank = 0;
  int size = 1;
  bool allows_threads = true;
};

}  // namespace foodweb
