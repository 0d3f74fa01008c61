#include <mpi.h>

#include <list>

#include "framework/runner/runner.hpp"

namespace {

class MpiMailbox : public foodweb::Mailbox {
 public:
  MpiMailbox() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    allows_threads = provided >= MPI_THREAD_FUNNELED;
  }
  ~MpiMailbox() override { MPI_Finalize(); }

  void send(int to, int tag, Bytes bytes) override {
    Outgoing& letter = outgoing_.emplace_back(Outgoing{std::move(bytes)});
    MPI_Isend(letter.bytes.data(), static_cast<int>(letter.bytes.size()), MPI_BYTE, to, tag, MPI_COMM_WORLD,
              &letter.request);
  }

  std::optional<Letter> receive() override {
    are_all_sent();
    int has_arrived = 0;
    MPI_Status status;
    // The first probe may only make MPI look for what has come.
    for (int attempt = 0; attempt < 2 && has_arrived == 0; ++attempt)
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_arrived, &status);
    if (has_arrived == 0) return std::nullopt;
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    Letter letter{status.MPI_SOURCE, status.MPI_TAG, Bytes(static_cast<std::size_t>(count))};
    MPI_Recv(letter.bytes.data(), count, MPI_BYTE, letter.sender, letter.tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return letter;
  }

  bool are_all_sent() override {
    outgoing_.remove_if([](Outgoing& letter) {
      int is_sent = 0;
      MPI_Test(&letter.request, &is_sent, MPI_STATUS_IGNORE);
      return is_sent != 0;
    });
    return outgoing_.empty();
  }

  void abort() override { MPI_Abort(MPI_COMM_WORLD, 1); }

 private:
  struct Outgoing {
    Bytes bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  std::list<Outgoing> outgoing_;
};

}  // namespace

int main(int argc, char** argv) {
  MpiMailbox cluster;
  return foodweb_main(argc, argv, &cluster);
}
