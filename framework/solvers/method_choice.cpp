#include "framework/solvers/method_choice.hpp"

#include <algorithm>
#include <utility>

namespace foodweb {
namespace {

/// A solver's start costs much, so it is not judged on fewer steps.
constexpr std::int64_t shortest_trial = 8;
/// A probe would restart a stiff method that costs next to nothing.
constexpr double not_worth_probing = 4;

}  // namespace

void MethodChoice::add_explicit(double attempts) {
  latest_attempts_ = attempts;
  // Cheap steps count as free, since a batch that has only those does not report them.
  if (!is_stiff_ && attempts > limits_.cheap_step) cost_ += attempts;
}

void MethodChoice::add_stiff(double cost) {
  was_handed_over_ = budget() > 0;
  if (is_stiff_) cost_ += cost;
}

void MethodChoice::start_window(bool is_stiff, std::int64_t steps_done) {
  is_stiff_ = is_stiff;
  cost_ = 0;
  window_start_ = steps_done;
}

void MethodChoice::end_step(std::int64_t steps_done) {
  const bool was_handed_over = std::exchange(was_handed_over_, false);
  if (std::exchange(is_probing_, false) && !was_handed_over) return start_window(false, steps_done);
  if (!is_stiff_ && was_handed_over) {
    // It cost at least its budget, and how much more is not known.
    explicit_cost_ = std::max(explicit_cost_, 4 * latest_attempts_);
    return start_window(true, steps_done);
  }
  const std::int64_t window = steps_done - window_start_;
  if (!is_review_due(steps_done) || window < (is_stiff_ ? shortest_trial : 1)) return;

  const double cost = cost_ / static_cast<double>(window);
  if (!is_stiff_) {
    explicit_cost_ = cost;
    const bool is_costly = cost > limits_.cheap_step && cost * steps_ > limits_.least_total;
    start_window(is_costly && steps_done >= next_trial_, steps_done);
  } else if (cost > explicit_cost_) {
    budget_ = std::max(limits_.most_attempts, 2 * cost);
    next_trial_ = 8 * steps_done;
    start_window(false, steps_done);
  } else {
    budget_ = std::max(cost, limits_.cheap_step);
    is_probing_ = steps_done % review_interval == 0 && cost > not_worth_probing;
    start_window(true, steps_done);
  }
}

}  // namespace foodweb
