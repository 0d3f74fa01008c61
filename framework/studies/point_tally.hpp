#pragma once

#include "foodweb/scheme.hpp"
#include "framework/host/findings.hpp"
#include "framework/studies/estimate.hpp"

namespace foodweb {

/// The table of one point of parameter space.
struct PointResult {
  std::vector<Row> rows;
  std::vector<Verdict> verdicts;
  bool has_failure = false;
};

/// Builds that table from the point's replicates.
class PointTally {
 public:
  explicit PointTally(bool keeps_each) : keeps_each_(keeps_each) {}

  /// `subject` numbers the calls of the scheme for one batch; the rows follow that order.
  void add(std::size_t subject, const Findings& findings, std::size_t lane, std::int64_t replicate);
  /// Terms with no value at all are left out, unless they are part of a decomposition or a replicate failed.
  [[nodiscard]] PointResult finish(const Scheme& scheme, const std::vector<double>& point, double resolution) const;

 private:
  struct Entry {
    std::string species;
    std::string term;
    Estimate estimate;
    std::vector<Row> each;
  };
  bool keeps_each_;
  bool has_failure_ = false;
  std::vector<std::vector<Entry>> subjects_;
};

}  // namespace foodweb
