#pragma once

#include "framework/experiments/cases.hpp"
#include "framework/experiments/recording.hpp"
#include "framework/experiments/simulator.hpp"

namespace foodweb {

/// An experiment, carried out on some cases.
class Run : public Outcome {
 public:
  /// Throws Error for an experiment that does not fit the web.
  Run(const Simulator& simulator, Cases& cases, const Experiment& experiment, Recording* recording = nullptr);

  [[nodiscard]] Values rate(const std::string& species) const override;
  [[nodiscard]] Values persisted(const std::string& species) const override;
  [[nodiscard]] Values mean(const std::string& quantity) const override;
  [[nodiscard]] Values covariance(const std::string& first, const std::string& second) const override;

  [[nodiscard]] const CommunityKernel::Shape& shape() const { return shape_; }
  [[nodiscard]] Values rate(std::size_t species) const;
  /// The standard error of the invader's rate within each replicate, from batch means.
  [[nodiscard]] Values invader_error() const;
  [[nodiscard]] double abundance(std::size_t species, std::size_t lane) const;
  /// It averaged under a millionth of its initial abundance, over the measured steps or over the last tenth of them.
  [[nodiscard]] bool died_out(std::size_t species, std::size_t lane) const;
  [[nodiscard]] bool varied(QuantityId id, std::size_t lane) const {
    return kernel_.averages->varied(frame_, lane, id);
  }

  /// Tells of the species that died out; with `free`, only of those that did better in that run.
  void report_losses(const std::string& run_name, const Run* free = nullptr) const;

 private:
  void start(const Experiment& experiment, const std::vector<const Constants*>& constants, Frame& frame);
  void start_measuring(Frame& frame, Recording* recording) const;
  void execute(const Experiment& experiment, Recording* recording);
  [[nodiscard]] QuantityId averaged(const std::string& name) const;
  [[nodiscard]] std::int64_t ending_step() const;
  [[nodiscard]] double measured() const { return static_cast<double>(steps_ - burn_in_); }

  const Simulator& simulator_;
  Cases& cases_;
  std::int64_t steps_;
  std::int64_t burn_in_;
  CommunityKernel::Shape shape_;
  const CommunityKernel& kernel_;
  Frame frame_{0, 0};
  std::vector<LaneValues> before_ending_;  // by species: the sum of its measured abundances before the last tenth
  std::vector<LaneValues> initial_;        // by species
  std::vector<std::pair<std::int64_t, LaneValues>> batches_;  // the invader's log growth up to some steps
};

}  // namespace foodweb
