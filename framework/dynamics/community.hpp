// The species that are present, and how they change in a step.
#pragma once

#include "framework/dynamics/lowering.hpp"
#include "framework/kernels/equations.hpp"
#include "framework/kernels/program.hpp"

namespace foodweb {

/// Per-lane switches that stop quantities from following their equations.
struct Holds {
  struct Hold {
    Expr is_on;
    Expr value;
  };
  std::map<QuantityId, Hold> quantities;
  Expr species_move;          // a held species is only reset at each step
  std::vector<Expr> extinct;  // by species; empty without an extinction threshold
};

class Community {
 public:
  /// An `invader` is there at a fixed density, so introductions pass it by. For `is_resumable`, see StateSlots.
  Community(KernelBuilder& builder, const std::set<std::size_t>& absent, Holds holds = {},
            std::optional<std::size_t> invader = {}, bool is_resumable = false);

  /// The slots, including those of absent species, which stay at zero.
  const StateSlots slots;
  Lowering& lowering() { return lowering_; }
  [[nodiscard]] const std::vector<std::size_t>& present() const { return present_; }
  [[nodiscard]] const Holds& holds() const { return holds_; }
  [[nodiscard]] std::optional<std::size_t> invader() const { return invader_; }
  [[nodiscard]] Expr abundance(std::size_t species) const;
  /// Applies the holds on `let` quantities, noise and data, for another lowering that should feel them too.
  [[nodiscard]] Expr held(QuantityId id, Expr own) const;

  /// Puts held species at their values.
  [[nodiscard]] Routine reset_held() const;
  void pulse(Update& update);
  /// Discrete time: the step itself.
  void step(Update& update);
  /// Continuous time: the rates, and what follows their integration.
  void flow(Equations& equations, Routine& before);
  void settle(Update& update, double tolerance);

 private:
  [[nodiscard]] Expr is_frozen(std::size_t state) const;
  void assign(Update& update, std::size_t state, Expr value, Span span);

  KernelBuilder& builder_;
  Holds holds_;
  std::optional<std::size_t> invader_;
  std::vector<std::size_t> present_;
  Lowering lowering_;
  std::map<std::size_t, Expr> sizes_;  // by species: its scale in this step
};

}  // namespace foodweb
