// What happens in one step, as compiled phases with the runner's own work between them.
#pragma once

#include <string>

#include "framework/kernels/kernel_builder.hpp"

namespace foodweb {

/// A value that must be sound, and how to name it if it is not.
struct Check {
  enum class Kind {
    abundance,      // finite, and not negative
    growth_factor,  // not negative
    number,         // not NaN
  };
  Kind kind = Kind::number;
  std::string subject;  // "C1", "the growth of the invader C1"
  Span span;            // the place to show if no part of the value is to blame
  Expr value;           // as an expression of the slots when it is checked
  Expr result;          // the slot that holds it then
};

/// New values for some slots. They are all worked out and checked before any is assigned, so that a failure can still
/// be traced to its cause.
class Update {
 public:
  explicit Update(KernelBuilder& builder) : builder_(builder) {}
  void set(Expr slot, Expr value) { then(slot, prepare(value)); }
  /// Works `value` out before any assignment, into a slot for `then` to read.
  Expr prepare(Expr value);
  /// Returns the slot in which `check.value` waits; use it in `then`.
  Expr check(Check check);
  /// Assigns `value` as it is after the checks.
  void then(Expr slot, Expr value) { commit_.set(slot, value); }

 private:
  friend class Program;
  KernelBuilder& builder_;
  Routine prepare_;
  Routine commit_;
  std::vector<Check> checks_;
};

class Program {
 public:
  enum class Action { none, transform_noise, end_environment, observe, integrate, rescale_if_signalled };
  struct Phase {
    Routine routine;
    std::vector<Check> checks;  // if there are any, the routine signals that one failed
    Action then = Action::none;
  };

  void add(Routine routine) { pending_.push_back(std::move(routine)); }
  void add(Update update);
  /// Ends a phase.
  void then(Action action) { close({}, action); }
  [[nodiscard]] const std::vector<Phase>& phases() const { return phases_; }

 private:
  void close(std::vector<Check> checks, Action action);

  std::vector<Routine> pending_;
  std::vector<Phase> phases_;
};

}  // namespace foodweb
