#pragma once

#include "framework/studies/message_log.hpp"
#include "framework/studies/point_tally.hpp"
#include "framework/studies/structures.hpp"
#include "framework/studies/workshop.hpp"

namespace foodweb {

/// Runs a scheme at points of parameter space. All replicates of all points queue for the lanes, and replicate k sees
/// the same noise at every point.
class Evaluator {
 public:
  Evaluator(const Request& request, Structures& structures, const OfferedScheme& scheme, Workshop& workshop);

  /// A Result with all but the rows, verdicts and messages.
  [[nodiscard]] Result start(const std::string& command) const;
  /// In a process that does not lead, the results are empty.
  std::vector<PointResult> evaluate(const std::vector<Point>& points, const std::string& label);
  /// Adds what all evaluations so far have to say: the method, the solvers and the messages.
  void conclude(Result& result) const;

  [[nodiscard]] const MessageLog& log() const { return log_; }

 private:
  struct Stretch;
  struct Unit;
  [[nodiscard]] Stretch stretch(const Structures::Group& group, std::size_t first_task) const;
  [[nodiscard]] Findings compute(const Unit& unit, const std::vector<Point>& points) const;
  [[nodiscard]] std::string describe(const Point& point) const;

  const Request& request_;
  Structures& structures_;
  const OfferedScheme& scheme_;
  Workshop& workshop_;
  OptionValues options_;
  MessageLog log_;
  std::set<std::string> options_read_;
  std::string method_;
};

/// `invade`, as a scheme.
const OfferedScheme& invasion_scheme();

}  // namespace foodweb
