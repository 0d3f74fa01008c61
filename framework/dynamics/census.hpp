// Keeps count of each species: its mean, its first and last abundance, and its true size beyond the range of a double.
#pragma once

#include "framework/dynamics/community.hpp"
#include "framework/jit/frame.hpp"

namespace foodweb {

/// A species far too rare to affect anything changes in proportion to itself. So when it nears underflow it is scaled
/// up by a power of two, which is remembered. The same is done for one that explodes because its limits are held.
class Census {
 public:
  /// A log at every step is costly, so log_growth() is kept only on request.
  Census(KernelBuilder& builder, Community& community, bool keeps_log_growth);

  /// To run at the start of each step, and at the end of the last.
  [[nodiscard]] Routine count() const;
  /// To run after the pulses: what an introduction adds is no growth.
  [[nodiscard]] Routine discount_introductions() const;
  /// To run after the pulses.
  [[nodiscard]] Routine note_refills() const;
  /// Signals that rescale() has work.
  [[nodiscard]] Routine watch_range() const;
  /// The stored abundance times this is the true one.
  [[nodiscard]] Expr scale(std::size_t species) const { return species_.at(species).scale; }

  void start(Frame& frame, LaneSet may_explode) const;
  void restart(Frame& frame) const;
  void rescale(Frame& frame) const;

  [[nodiscard]] bool has_exploded(const Frame& frame, std::size_t lane, std::size_t species) const {
    return frame[species_.at(species).shift][lane] > 0;
  }
  /// Whether it ever fell out of the range of a double within one step, which rescaling cannot follow.
  [[nodiscard]] bool has_crashed(const Frame& frame, std::size_t lane, std::size_t species) const {
    return frame[species_.at(species).has_crashed][lane] != 0;
  }
  /// ln(last / first) over the non-zero abundances since restart(), less introductions; 0 if there were none.
  [[nodiscard]] double log_change(const Frame& frame, std::size_t lane, std::size_t species) const;
  /// The slot that adds up the same step by step.
  [[nodiscard]] Expr log_growth(std::size_t species) const { return species_.at(species).log_growth; }
  /// The log of the factor by which the true abundance exceeds the stored one.
  [[nodiscard]] double log_scale(const Frame& frame, std::size_t lane, std::size_t species) const;
  /// Its abundance after the latest pulse that repeats, if that raised it; otherwise 0.
  [[nodiscard]] double refill(const Frame& frame, std::size_t lane, std::size_t species) const {
    return frame[species_.at(species).refill][lane];
  }
  /// The slot with the sum of its abundances since restart().
  [[nodiscard]] Expr total(std::size_t species) const { return species_.at(species).total; }

 private:
  struct Counts {
    Expr abundance;
    std::vector<std::pair<Expr, double>>
        amounts;  // its states and their lags, each with the power of it that it goes as
    Expr shift;   // the power of two that `scale` is, which may be past its range
    Expr scale;
    Expr total, first, first_shift, last, last_shift;
    Expr previous, has_crashed;
    Expr is_pulsed, refill;  // by a pulse that repeats
    Expr log_growth;
    Expr is_introduced;   // in this step
    Expr log_introduced;  // since restart(); empty if it never is
  };

  void rescale(Frame& frame, std::size_t lane, int direction) const;

  KernelBuilder& builder_;
  Expr ceiling_;
  std::map<std::size_t, Counts> species_;
};

}  // namespace foodweb
