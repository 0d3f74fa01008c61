// Reports the lengths that foodweb chose.
#pragma once

#include "framework/settling/length_choice.hpp"

namespace foodweb {

class LengthLog {
 public:
  /// For a run's last length.
  void add(const LengthChoice& choice);
  /// Puts the longest into the provenance, with a note unless all are the usual one.
  void write(Result& result) const;

 private:
  std::optional<RunLength> shortest_, longest_;
};

}  // namespace foodweb
