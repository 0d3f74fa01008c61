// Axes, their ticks, and the panel that two of them span.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "framework/output/svg/drawing.hpp"

namespace foodweb::output {

inline constexpr Font tick_font{11};
inline constexpr Font body_font{12};
inline constexpr Font heading_font{13, true};
inline constexpr Font remark_font{11, false, "#555555"};

/// The span of the finite values that it has been given.
struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
  double least_positive = std::numeric_limits<double>::infinity();

  void add(double value);
  void add(const Range& other);
  [[nodiscard]] bool empty() const { return low > high; }
  /// Whether a logarithmic axis can show it, with any zeros at its foot.
  [[nodiscard]] bool suits_log() const { return low >= 0 && high > 0; }
};

class Axis {
 public:
  enum class Scale { linear, log, whole_numbers };
  struct Tick {
    double value;
    Label label;
  };

  /// `margin` is the share of the span to leave free at each end, other than an end at zero.
  Axis(const Range& range, double length, Scale scale = Scale::linear, double margin = 0.05);

  [[nodiscard]] double length() const { return length_; }
  /// The distance from the low end. Values beyond the ends are put at the ends.
  [[nodiscard]] double offset(double value) const;
  [[nodiscard]] bool spans(double value) const;
  /// Keeps the ticks between two values, where the axis reaches past what exists.
  void confine_ticks(double low, double high);
  /// Round values, as many as leave room between their labels.
  [[nodiscard]] std::vector<Tick> ticks(bool horizontal) const;

 private:
  [[nodiscard]] std::vector<Tick> linear_ticks(int most) const;
  [[nodiscard]] std::vector<Tick> log_ticks(int most) const;

  Scale scale_;
  double low_;  // logarithms, on a log scale
  double high_;
  double length_;
  std::optional<std::pair<double, double>> ticked_;  // in the same terms as low_ and high_
};

/// A plotting area, whose top left corner is the drawing's origin. Draw the data, then the axes, then the titles.
struct Panel {
  Axis x;
  Axis y;
  Drawing drawing;

  [[nodiscard]] Point at(double x_value, double y_value) const {
    return {x.offset(x_value), y.length() - y.offset(y_value)};
  }
  /// A line across the panel at y = 0, if that is inside it.
  void zero_line();
  void x_axis(const Label& title);
  void y_axis(const Label& title);
  void x_title(const Label& title);
  void y_title(const Label& title);
  /// Above everything so far.
  void heading(const Label& text, const Font& font = heading_font);
};

}  // namespace foodweb::output
