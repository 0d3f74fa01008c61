// Each species' mean abundance, and its change from the first step to the last.
#pragma once

#include "framework/dynamics/rescaling.hpp"

namespace foodweb {

class AbundanceStatistics {
 public:
  /// Mostly slots. The sums and the first and last abundance are those since restart().
  struct Counts {
    Expr abundance, shift;
    Expr total, first, first_shift, last, last_shift, previous;
    Expr has_crashed;     // it once fell out of the range of a double within one step, which rescaling cannot follow
    Expr is_pulsed;       // in this step, by a pulse that repeats
    Expr refill;          // its abundance after the latest such pulse, if that raised it; otherwise 0
    Expr log_growth;      // log_change(), added up step by step
    Expr is_introduced;   // in this step
    Expr log_introduced;  // empty if it never is
  };

  /// A log at every step is costly, so Counts::log_growth is kept only on request.
  AbundanceStatistics(KernelBuilder& builder, Community& community, const Rescaling& rescaling, bool keeps_log_growth);

  /// To run at the start of each step, and at the end of the last.
  [[nodiscard]] Routine count() const;
  /// To run after the pulses: what an introduction adds is no growth.
  [[nodiscard]] Routine discount_introductions() const;
  /// To run after the pulses.
  [[nodiscard]] Routine note_refills() const;

  void restart(Frame& frame) const;
  const Counts& operator[](std::size_t species) const { return species_.at(species); }
  /// ln(last / first) over the non-zero abundances, less introductions; 0 if there were none.
  [[nodiscard]] double log_change(const Frame& frame, std::size_t lane, std::size_t species) const;

 private:
  KernelBuilder& builder_;
  const Rescaling& rescaling_;
  std::map<std::size_t, Counts> species_;
};

}  // namespace foodweb
