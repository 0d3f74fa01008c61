#pragma once

#include "framework/studies/executor.hpp"

namespace foodweb {

/// Shares tasks among MPI ranks as they come free. Rank 0 leads: it hands the tasks out, consumes the findings, and
/// computes too. The other ranks only ever wait for its word, so that no failure leaves anyone waiting.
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
  void lead(const Tasks& tasks, unsigned threads) const;
  void serve(const std::function<Findings(std::size_t)>& compute, unsigned threads);
  /// Waits for the leader's next word, and returns its tag.
  int await(std::vector<std::uint8_t>& bytes);

  int rank_ = 0;
  int size_ = 1;
  bool is_dismissed_ = false;
};

}  // namespace foodweb
