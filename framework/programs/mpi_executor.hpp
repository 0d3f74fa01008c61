#pragma once

#include <exception>

#include "framework/programs/mailbox.hpp"
#include "framework/tasks/executor.hpp"

namespace foodweb {

/// Shares tasks among MPI ranks as they come free. Rank 0 leads: it hands the tasks out, consumes the results, and
/// computes too. The other ranks only ever wait for its word, and a failure in the middle of an exchange aborts the
/// job, so that no rank is left waiting.
class MpiExecutor : public Executor {
 public:
  MpiExecutor();
  ~MpiExecutor() override;
  MpiExecutor(const MpiExecutor&) = delete;
  MpiExecutor& operator=(const MpiExecutor&) = delete;

  [[nodiscard]] bool leads() const override { return rank_ == 0; }
  void run(const Tasks& tasks, unsigned threads) override;
  void share(std::vector<double>& numbers) override;

  /// Ends the command on all ranks. A rank that stopped early answers any further task with its `error`.
  void finish(const std::string& error);

 private:
  /// Returns what `consume` threw, if anything, once all ranks have ended the round.
  std::exception_ptr lead(const Tasks& tasks, unsigned threads);
  void serve(const std::function<TaskResult(std::size_t)>& compute, unsigned threads);
  /// Waits for the leader's next word, which must have this tag. Throws if the leader has stopped instead.
  Mailbox::Bytes await(int tag);
  void tell_others(int tag, const Mailbox::Bytes& bytes = {});

  Mailbox mailbox_;
  int rank_ = 0;
  int size_ = 1;
  bool is_dismissed_ = false;
};

}  // namespace foodweb
