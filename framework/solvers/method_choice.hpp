// Whether a lane takes the explicit method or the stiff one, from what each has cost it so far.
#pragma once

#include <cstdint>

namespace foodweb {

/// Costs are counts of work, in attempts of the explicit method, and never times. With that and a lane's own history
/// alone to go by, the choice is the same in every batch and on every machine. Lanes review it at the same steps, so
/// that they tend to agree.
class MethodChoice {
 public:
  struct Limits {
    double most_attempts = 0;  // in one step, after which the stiff method finishes it
    double cheap_step = 0;     // the stiff method is not tried for steps that cost no more
    double least_total = 0;    // nor for a run that costs no more in all, as it must be compiled first
  };

  MethodChoice() = default;
  MethodChoice(const Limits& limits, std::int64_t steps)
      : limits_(limits), steps_(static_cast<double>(steps)), budget_(limits.most_attempts) {}

  /// How many attempts the explicit method gets in the next step.
  [[nodiscard]] double budget() const { return is_stiff_ && !is_probing_ ? 0 : budget_; }
  [[nodiscard]] bool is_stiff() const { return is_stiff_; }
  void add_explicit(double attempts);
  /// The stiff method finished the step.
  void add_stiff(double cost);

  [[nodiscard]] static bool is_review_due(std::int64_t steps_done) {
    return steps_done % review_interval == 0 || (steps_done & (steps_done - 1)) == 0;
  }
  /// After each step of a stiff lane, and for the others when it is due.
  void end_step(std::int64_t steps_done);

 private:
  static constexpr std::int64_t review_interval = 64;
  void start_window(bool is_stiff, std::int64_t steps_done);

  Limits limits_;
  double steps_ = 0;
  double budget_ = 0;
  bool is_stiff_ = false;
  bool is_probing_ = false;  // the explicit method gets one step, for what the stiff one costs
  bool was_handed_over_ = false;
  double latest_attempts_ = 0;
  double cost_ = 0;  // of the steps since window_start_
  std::int64_t window_start_ = 0;
  double explicit_cost_ = 0;  // of a step, when it was last known
  std::int64_t next_trial_ = 0;
};

}  // namespace foodweb
