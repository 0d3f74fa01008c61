// What one task gave.
#pragma once

#include "framework/experiments/cases.hpp"
#include "framework/settling/evidence.hpp"
#include "framework/tasks/failure.hpp"

namespace foodweb {

class Run;

/// What one call of a scheme gave. It is the unit of work that threads, ranks and checkpoints pass around.
struct TaskResult {
  struct Term {
    std::string species;
    std::string name;
    std::vector<double> values;  // by lane
    std::vector<double> errors;  // the standard error within each replicate, if it is known
  };
  std::vector<Term> terms;
  std::vector<std::string> failures;  // by lane; empty for a sound one
  std::vector<Notice> notices;
  std::vector<std::string> options_read;
  std::string method;
  unsigned solvers_used = 0;
  /// Of the run that the terms rest on, by lane, with the names of its abundances and its invader. There is none for a
  /// scheme that sets its own lengths, or in the checkpoint of an earlier release.
  std::vector<Evidence> evidence;
  std::vector<std::string> evidence_names;
  std::string evidence_invader;

  Failure fatal;
  /// If several invaders shared the lanes, it holds nothing but the result of each.
  std::vector<TaskResult> parts;

  /// Takes over the failures, the notices and the solvers used.
  void absorb(Cases&& cases);
  void take_evidence(const Run& run, std::vector<Evidence> of_lanes, std::size_t first_lane = 0);
};

/// Exact, and the same on every machine. Checkpoints store this, so decode must go on reading what it reads today.
std::vector<std::uint8_t> encode(const TaskResult& task_result);
TaskResult decode(const std::vector<std::uint8_t>& bytes);

}  // namespace foodweb
