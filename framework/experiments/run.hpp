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
  /// The same for a resident's mean abundance.
  [[nodiscard]] double abundance_error(std::size_t species, std::size_t lane) const {
    return batch_error(species, lane);
  }
  [[nodiscard]] double abundance(std::size_t species, std::size_t lane) const;
  /// It averaged under a millionth of its initial abundance, over the measured steps or over the last tenth of them.
  [[nodiscard]] bool died_out(std::size_t species, std::size_t lane) const;
  /// It died out, or has under 1% of its mean in `free`, where it did not die out.
  [[nodiscard]] bool collapsed(std::size_t species, std::size_t lane, const Run& free) const;
  [[nodiscard]] bool is_random() const { return kernel_.forcing.is_random(); }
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
  void start_batch(std::int64_t step, const Frame& frame);
  [[nodiscard]] double batch_error(std::size_t species, std::size_t lane) const;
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
  std::vector<std::int64_t> batch_starts_;
  /// By species, at each of those steps: the invader's log growth so far, or a resident's summed abundance.
  std::vector<std::vector<LaneValues>> batch_sums_;
};

}  // namespace foodweb
