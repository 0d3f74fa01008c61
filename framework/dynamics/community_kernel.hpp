// A step of the community, with everything that an Experiment can ask for.
#pragma once

#include "framework/dynamics/averages.hpp"
#include "framework/dynamics/census.hpp"
#include "framework/dynamics/environment.hpp"
#include "framework/dynamics/extinction.hpp"
#include "framework/dynamics/growth_probe.hpp"
#include "framework/kernels/kernel.hpp"

namespace foodweb {

class CommunityKernel : public Kernel {
 public:
  /// Experiments that differ only in their numbers share a kernel.
  struct Shape {
    std::set<QuantityId> open;
    std::set<std::size_t> absent;  // the invader too
    std::optional<std::size_t> invader;
    std::set<QuantityId> holdable;
    std::set<QuantityId> averaged;
    bool covariances = false;
    bool is_tapered = false;
    std::vector<QuantityId> watched;
    auto operator<=>(const Shape&) const = default;
  };

  /// Throws NoRareLimit.
  CommunityKernel(const Web& web, const Shape& shape, const Numerics& settings);

  const Holds holds;
  Community community;
  const Environment environment;
  const Census census;
  std::optional<Averages> averages;  // always there
  std::vector<Expr> watched;         // slots, filled before Program::Action::observe

  /// The invader, at vanishing density or else in a copy of the community.
  std::optional<GrowthProbe> rare_invader;
  std::optional<Community> copy;
  [[nodiscard]] const LogGrowth* invader_growth() const;

 private:
  void add_invader(const Shape& shape);
  void add_averages(const Shape& shape);
  [[nodiscard]] Routine fill_copy(const Species& invader);
  void measure_copy(const Species& invader);
  void watch(const std::vector<QuantityId>& quantities);
  void advance();

  Extinction extinction_;
  std::optional<LogGrowth> copy_growth_;
  /// By register of the copy: the invader's own past, at the scale of its density.
  std::map<std::size_t, Expr> carried_lags_;
};

}  // namespace foodweb
