// Horizontal bars, for the figures that share them.
#pragma once

#include <string>
#include <vector>

#include "framework/output/svg/axis.hpp"

namespace foodweb::output {

struct Bar {
  Label label;
  double value = 0;
  double spread = 0;
  std::string colour;
  std::string tip;
};

/// One bar to a row. Without `labelled` the rows keep their heights, so that they line up with a neighbour's.
Panel horizontal_bars(const std::vector<Bar>& bars, const Axis& values, const Label& title, bool labelled = true);

}  // namespace foodweb::output
