#include "framework/programs/mailbox.hpp"

#include <thread>

namespace foodweb {

void Mailbox::send(int rank, int tag, Bytes bytes) {
  Outgoing& letter = outgoing_.emplace_back(Outgoing{std::move(bytes)});
  MPI_Isend(letter.bytes.data(), static_cast<int>(letter.bytes.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD,
            &letter.request);
}

std::optional<Mailbox::Letter> Mailbox::receive() {
  forget_those_sent();
  int has_arrived = 0;
  MPI_Status status;
  // The first probe may only make MPI look for what has come.
  for (int attempt = 0; attempt < 2 && has_arrived == 0; ++attempt) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_arrived, &status);
  }
  if (has_arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Letter letter{status.MPI_SOURCE, status.MPI_TAG, Bytes(static_cast<std::size_t>(size))};
  MPI_Recv(letter.bytes.data(), size, MPI_BYTE, letter.sender, letter.tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return letter;
}

Mailbox::Letter Mailbox::wait_for_letter() {
  for (;; std::this_thread::sleep_for(pause)) {
    if (auto letter = receive()) return std::move(*letter);
  }
}

void Mailbox::wait_until_all_are_sent() {
  for (forget_those_sent(); !outgoing_.empty(); forget_those_sent()) std::this_thread::sleep_for(pause);
}

void Mailbox::forget_those_sent() {
  outgoing_.remove_if([](Outgoing& letter) {
    int is_sent = 0;
    MPI_Test(&letter.request, &is_sent, MPI_STATUS_IGNORE);
    return is_sent != 0;
  });
}

}  // namespace foodweb
