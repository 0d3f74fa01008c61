#include "framework/experiments/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "framework/experiments/names.hpp"
#include "framework/experiments/pairings.hpp"
#include "framework/experiments/reach.hpp"

namespace foodweb {
namespace {

constexpr std::size_t steps_fetched_ahead = 8;

bool differ(double a, double b, double relative, double absolute) {
  return std::abs(a - b) > relative * std::max(std::abs(a), std::abs(b)) + absolute;
}

/// The slot of a snapshot that a quantity's path comes from; empty for one that is worked out from others.
Expr path_slot(const Web& web, const Snapshot& snapshot, QuantityId id) {
  const Quantity& quantity = web.quantities[id];
  if (quantity.kind == Quantity::Kind::state) return snapshot.states[quantity.index];
  if (snapshot.drawn.contains(id)) return snapshot.drawn.at(id);
  return quantity.kind == Quantity::Kind::time || quantity.kind == Quantity::Kind::data ? snapshot.step : Expr();
}

}  // namespace

Replay::Replay(const Simulator& simulator, Cases& cases, Experiment free, std::vector<std::size_t> residents,
               const std::vector<QuantityId>& quantities)
    : simulator_(simulator),
      cases_(cases),
      steps_(static_cast<std::size_t>(simulator.settings.steps - simulator.settings.burn_in)) {
  for (const Cases::Case& one : cases.lanes) constants_.push_back(one.constants.get());
  free.averaged = quantity_names(simulator.web, quantities);
  free.covariances = true;
  free_.emplace(simulator, cases, free, &recording_);
  for (const QuantityId id : quantities) means_[id] = free_->mean(simulator.web.quantities[id].name);

  const std::size_t invader = *free_->shape().invader;
  ReplayKernel::Shape shape{
      simulator.open, free_->shape().absent, std::move(residents), {quantities.begin(), quantities.end()}};
  if (simulator.settings.numerics.invader_density > 0) {
    groups_.push_back({&recording_.copy, shape});
    groups_[0].shape.absent.erase(invader);
    groups_[0].shape.members = {invader};
  } else {
    shape.members.push_back(invader);
  }
  if (!shape.members.empty()) groups_.push_back({&recording_.community, shape});
  as_recorded_ = replay({}, {}, "the replay of " + free.name);
}

// Rates are the free run's plus the change that the treatment makes. So `total` is the same by either method, even
// for a resident that touches zero, whose steps into and out of zero no replay can count.
Replay::Rates Replay::rates(const Fixed& fixed, const std::vector<QuantityId>& repaired, const std::string& run_name) {
  Rates rates = replay(fixed, repaired, run_name);
  for (auto& [species, rate] : rates) rate = free_->rate(species) + (rate - as_recorded_.at(species));
  return rates;
}

void Replay::board(const Group& group, const ReplayKernel& kernel, const Fixed& fixed, Frame& frame) const {
  const Snapshot& snapshot = kernel.recorded.snapshot;
  for (const auto& [id, values] : fixed) {
    frame[kernel.choices.at(id).is_fixed].fill(1);
    std::copy(values.begin(), values.end(), frame[kernel.choices.at(id).value].begin());
  }
  group.track->load(0, frame, snapshot);
  for (std::size_t m = 0; m < kernel.passengers.size(); ++m) {
    const Passenger& passenger = kernel.passengers[m];
    const std::vector<std::size_t>& states = simulator_.web.species[group.shape.members[m]].states;
    const bool is_rare = group.shape.absent.contains(group.shape.members[m]);
    for (std::size_t lane = 0; lane < cases_.size() && states.size() > 1; ++lane) {
      std::vector<double> amounts(states.size());
      for (std::size_t k = 0; k < states.size(); ++k) {
        amounts[k] = (is_rare ? recording_.invader_shares[k] : frame[snapshot.states[states[k]]])[lane];
      }
      set_shares(frame, lane, passenger.gauge(), amounts);
    }
    for (const auto& [id, registers] : passenger.lags) {
      for (std::size_t k = 0; k < registers.size(); ++k) frame[registers[k]] = frame[snapshot.lags.at(id)[k]];
    }
    for (const auto& [id, registers] : passenger.relative_lags) {
      for (std::size_t k = 0; k < registers.size(); ++k) frame[registers[k]] = recording_.invader_lags.at(id)[k];
    }
  }
}

Replay::Rates Replay::replay(const Fixed& fixed, const std::vector<QuantityId>& repaired, const std::string& run_name) {
  const Web& web = simulator_.web;
  const auto partners = repaired.empty() ? nullptr : pairings(steps_, has_noise(web));
  const std::size_t passes = partners ? partners->size() : 1;
  Rates rates;
  for (const Group& group : groups_) {
    ReplayKernel::Shape shape = group.shape;
    shape.has_partner = partners != nullptr;
    const ReplayKernel& kernel = simulator_.kernel(shape);
    Stepper stepper(kernel, cases_, constants_, run_name);
    Frame& frame = stepper.frame;
    for (const QuantityId id : repaired) frame[kernel.choices.at(id).is_from_partner].fill(1);
    for (std::size_t pass = 0; pass < passes && stepper.any_alive(); ++pass) {
      board(group, kernel, fixed, frame);
      for (std::size_t step = 0; step < steps_; ++step) {
        const std::size_t soon = std::min(step + steps_fetched_ahead, steps_ - 1);
        group.track->play(step, soon, frame, kernel.recorded.snapshot, kernel.recorded_reads);
        if (partners) {
          const std::vector<std::uint32_t>& order = (*partners)[pass];
          group.track->play(order[step], order[soon], frame, kernel.partner->snapshot, kernel.partner_reads);
        }
        stepper.step([](Program::Action, bool) { return true; });
      }
    }
    const double time = static_cast<double>(passes * steps_) * web.step;
    for (std::size_t m = 0; m < shape.members.size(); ++m) {
      const LaneValues& growth = frame[kernel.passengers[m].gauge().log_growth()];
      rates[shape.members[m]] = cases_.values([&](std::size_t lane) { return growth[lane] / time; });
    }
  }
  return rates;
}

// With the channels fixed, one variable at a time is given its value from another step. Trying it tells a real
// influence from one that cancels, as a species' own abundance does in its per-capita rate.
std::map<QuantityId, LaneSet> Replay::other_influences(const Group& group) {
  constexpr std::size_t trials = 16;
  constexpr double beyond_solver_error = 1e-4;
  const Web& web = simulator_.web;
  const ReplayKernel& kernel = simulator_.kernel(group.shape);
  const Snapshot& snapshot = kernel.recorded.snapshot;
  Stepper stepper(kernel, cases_, constants_, "");
  std::map<QuantityId, LaneSet> influences;
  if (!stepper.any_alive()) return influences;
  Frame& frame = stepper.frame;
  board(group, kernel, means_, frame);
  const auto rules = [&](std::size_t member) {
    kernel.evaluate_rules(frame);
    std::vector<LaneValues> values;
    for (const Expr slot : kernel.rule_slots[member]) values.push_back(frame[slot]);
    return values;
  };
  for (std::size_t m = 0; m < group.shape.members.size(); ++m) {
    const Reach reached = reach(web, group.shape.members[m], group.shape.quantities);
    for (std::size_t trial = 0; trial < trials; ++trial) {
      const std::size_t step = (trial * 7919 + 1) % steps_;
      const std::size_t other = (step + 1 + trial * trial * 37) % steps_;
      group.track->load(step, frame, snapshot);
      const std::vector<LaneValues> before = rules(m);
      for (const QuantityId id : reached.all) {
        const Expr slot = path_slot(web, snapshot, id);
        if (slot.empty() || group.shape.quantities.contains(id)) continue;
        const LaneValues own = std::exchange(frame[slot], group.track->at(other, snapshot, slot));
        const std::vector<LaneValues> after = rules(m);
        for (std::size_t lane = 0; lane < cases_.size(); ++lane) {
          bool matters = reached.lagged.contains(id);
          for (std::size_t k = 0; k < after.size(); ++k) matters |= differ(before[k][lane], after[k][lane], 1e-9, 1e-9);
          const double margin = slot.same(snapshot.step) ? 0 : beyond_solver_error;
          if (matters && differ(own[lane], frame[slot][lane], margin, 0)) influences[id].set(lane);
        }
        frame[slot] = own;
      }
    }
  }
  return influences;
}

void Replay::warn_of_other_influences() {
  const Web& web = simulator_.web;
  for (const Group& group : groups_) {
    for (const auto& influence : other_influences(group)) {
      cases_.notify(
          Message::Level::warning,
          fmt::format("{} varies and affects per-capita growth, but is in none of the channels. Replay leaves it "
                      "as recorded, so its effect is part of every comparison, even the one with all channels held",
                      influence.first == 0 ? "the time t" : web.quantities[influence.first].name),
          [&](std::size_t lane) { return influence.second[lane]; });
    }
  }
}

}  // namespace foodweb
