// Adds up the replicates of one point, for one call of a scheme.
#pragma once

#include "foodweb/scheme.hpp"
#include "framework/experiments/compiled_web.hpp"
#include "framework/studies/estimate.hpp"
#include "framework/studies/message_log.hpp"

namespace foodweb {

/// The table of one point of parameter space.
struct PointResult {
  std::vector<Row> rows;
  std::vector<Verdict> verdicts;
  bool has_failure = false;
  bool is_settled = true;
  double trend = 0;  // as Concern::trend, of what keeps it from being settled

  void append(PointResult other);
};

class Tally {
 public:
  Tally() = default;
  explicit Tally(bool keeps_each) : keeps_each_(keeps_each) {}

  void add(const TaskResult& task_result, std::size_t lane, std::int64_t replicate);

  struct Outcome {
    PointResult result;
    Assessment assessment;
  };
  /// Terms with no value at all are left out, unless they are always shown or a replicate failed.
  [[nodiscard]] Outcome finish(const Scheme& scheme, const std::vector<double>& point, const AssessedRun& run) const;

  PooledEvidence evidence;
  MessageLog log;

 private:
  struct Entry {
    std::string species;
    std::string term;
    Estimate estimate;
    std::vector<Row> each;
  };
  bool keeps_each_ = false;
  bool has_failure_ = false;
  std::string invader_;  // of the evidence
  std::vector<Entry> entries_;
};

AssessedRun assessed_run(const CompiledWeb& compiled, const RunLength& length);

}  // namespace foodweb
