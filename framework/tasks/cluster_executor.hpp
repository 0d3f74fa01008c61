// Shares tasks among the ranks of a cluster as they come free.
#pragma once

#include <exception>

#include "framework/tasks/executor.hpp"
#include "framework/tasks/mailbox.hpp"

namespace foodweb {

/// Rank 0 leads: it hands the tasks out, consumes the results, and
/// computes too. The other ranks only ever wait for its word, and a failure in the middle of an exchange aborts the
/// job, so that no rank is left waiting.
class ClusterExecutor : public Executor {
 public:
  explicit ClusterExecutor(Mailbox& mailbox);

  [[nodiscard]] bool leads() const override { return mailbox_.rank == 0; }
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

  Mailbox& mailbox_;
  bool is_dismissed_ = false;
};

}  // namespace foodweb
