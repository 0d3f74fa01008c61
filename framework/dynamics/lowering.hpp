// The web's expressions as a kernel's, for one choice of what the species, noise and lags are.
#pragma once

#include "dsl/expression/fold.hpp"
#include "framework/kernels/state_slots.hpp"

namespace foodweb {

/// Absence, holding and replay are all such choices.
class Lowering {
 public:
  /// What a `let`, noise, data or `next` quantity is here, given what it would otherwise be.
  using Override = std::function<Expr(QuantityId, Expr)>;

  Lowering(KernelBuilder& builder, StateSlots inputs, Override override = {});
  Lowering(const Lowering&) = delete;
  Lowering& operator=(const Lowering&) = delete;

  Expr lower(Expr web_expression) { return lower_(web_expression); }
  Expr value(QuantityId id);
  [[nodiscard]] const StateSlots& inputs() const { return inputs_; }

  /// The states of one species after this step's pulses; nothing if no pulse ever sets one.
  std::vector<Expr> after_pulses(const Species& species, const std::set<const Pulse*>& left_out);
  [[nodiscard]] Expr is_any_due(const std::set<const Pulse*>& pulses) const;
  /// What a lag's registers hold in the next step.
  std::vector<Expr> shifted_lag(QuantityId id);

 private:
  [[nodiscard]] Expr is_due(const Pulse& pulse) const;
  Expr own_value(QuantityId id);
  Expr unless_first_step(QuantityId lag, Expr stored);

  KernelBuilder& builder_;
  StateSlots inputs_;
  Override override_;
  std::map<QuantityId, Expr> values_;
  Fold<Expr> lower_;
};

/// The inputs with one species at zero, and with it the lags that then never leave zero.
StateSlots without(KernelBuilder& builder, StateSlots inputs, const Species& species);

/// The lags that are zero without the species, and not otherwise.
std::set<QuantityId> lags_of(KernelBuilder& builder, const StateSlots& inputs, const Species& species);

}  // namespace foodweb
