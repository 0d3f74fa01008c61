// Sets a species to zero for good at the moment that it falls below the threshold.
#pragma once

#include "framework/dynamics/census.hpp"

namespace foodweb {

/// Held species are exempt.
class Extinction {
 public:
  Extinction(KernelBuilder& builder, double threshold) : builder_(builder), threshold_(threshold) {}

  /// Without a `census` the stored abundances are taken for the true ones. A `copy` loses what the community loses.
  void watch(const Community& community, const Census* census = nullptr, const Community* copy = nullptr);

  /// For the solver. Its action must also run after whatever else moves an abundance.
  [[nodiscard]] const Ode::Stop& stop() const { return stop_; }
  /// Forgets who was lost, for a community that is about to jump to another time.
  [[nodiscard]] const Routine& forget() const { return forget_; }

 private:
  KernelBuilder& builder_;
  double threshold_;
  Ode::Stop stop_;
  Routine forget_;
};

}  // namespace foodweb
