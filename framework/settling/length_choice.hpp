// The lengths that foodweb tries where the user has set none, and those that it advises where the user has.
#pragma once

#include "framework/settling/assessment.hpp"

namespace foodweb {

/// The length of `simulate`, and the first that is tried.
constexpr std::int64_t default_steps = 2000;

/// The most steps that are chosen for a web, with so many replicates. A run that `may_record` must fit into memory.
std::int64_t longest_choice(const Web& web, std::int64_t replicates, bool may_record);

/// The lengths of one run, each tried once the one before has proved too short.
class LengthChoice {
 public:
  /// A length that the user set, which stays.
  explicit LengthChoice(const RunLength& fixed) : length_(fixed) {}
  LengthChoice(const TimeScales& scales, std::int64_t most_steps);

  [[nodiscard]] const RunLength& length() const { return length_; }
  [[nodiscard]] bool is_chosen() const { return most_steps_ > 0; }
  /// Moves on to the next length, unless this one will do or there is none.
  bool try_next(const Assessment& assessment, const TimeScales& scales);
  /// What the user can type about a concern of the last length: a sentence without its full stop.
  [[nodiscard]] std::string advice(const Concern& concern, const TimeScales& scales) const;

 private:
  void set_length(const TimeScales& scales);

  RunLength length_;
  std::int64_t most_steps_ = 0;  // 0 for a length that the user set
  std::int64_t nominal_steps_ = default_steps;
  int refinements_ = 0;
};

}  // namespace foodweb
