// The colours, line styles and legends of figures.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "framework/output/svg/axis.hpp"

namespace foodweb::output {

/// Okabe and Ito's colours for colour-blind readers, less their yellow, which is faint on white.
inline constexpr std::array<const char*, 7> palette = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                       "#e69f00", "#56b4e9", "#222222"};
inline constexpr const char* blue = palette[0];
inline constexpr const char* green = palette[2];
inline constexpr const char* grey = "#999999";
inline constexpr const char* no_value_colour = "#bdbdbd";

/// The look of the nth line. Once the colours run out, dashes and markers tell lines apart.
struct LineStyle {
  std::size_t index = 0;

  [[nodiscard]] const char* colour() const { return palette[index % palette.size()]; }
  [[nodiscard]] Paint paint(double width) const;
  void mark(Drawing& drawing, Point at, double radius) const;
};

/// Diverges from white at zero where the values differ in sign, or where their sign matters anyway.
class ColourScale {
 public:
  explicit ColourScale(const Range& range, bool sign_matters = false);
  [[nodiscard]] std::string colour(double value) const;
  [[nodiscard]] Drawing bar(double height) const;

 private:
  Range range_;
  bool diverges_;
};

struct LegendEntry {
  Drawing sample;  // centred on its origin
  Label label;
};
Drawing line_sample(LineStyle style, bool with_marker);
Drawing swatch(const std::string& colour, const std::string& edge = "#555555");
/// Starts a new column when one grows past `most_height`.
Drawing legend(const std::vector<LegendEntry>& entries, double most_height);

}  // namespace foodweb::output
