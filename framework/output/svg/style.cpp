#include "framework/output/svg/style.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace foodweb::output {
namespace {

using Ramp = std::array<unsigned, 5>;
// Points of viridis (van der Walt and Smith), and of ColorBrewer's RdBu (Brewer) from its middle outwards.
constexpr Ramp sequential = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725};
constexpr Ramp positive = {0xf7f7f7, 0xd1e5f0, 0x92c5de, 0x4393c3, 0x2166ac};
constexpr Ramp negative = {0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b};

/// A limited number of shades lets cells share their paths, which keeps a large map small.
std::string shade(const Ramp& ramp, double share) {
  constexpr double shades = 48;
  const double position = std::ceil(std::clamp(share, 0.0, 1.0) * shades) / shades * (std::tuple_size_v<Ramp> - 1.0);
  const std::size_t below = std::min(static_cast<std::size_t>(position), ramp.size() - 2);
  const auto channel = [&](unsigned shift) {
    const double from = ramp[below] >> shift & 0xFFU;
    const double to = ramp[below + 1] >> shift & 0xFFU;
    return std::lround(std::lerp(from, to, position - static_cast<double>(below)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(16), channel(8), channel(0));
}

}  // namespace

Paint LineStyle::paint(double width) const {
  constexpr std::array<const char*, 4> dashes = {"", "7 3", "2 2.5", "8 3 2 3"};
  return stroked(colour(), width, dashes[index / palette.size() % dashes.size()]);
}

void LineStyle::mark(Drawing& drawing, Point at, double radius) const {
  // Five shapes against seven colours: neighbours differ in both, and a pair recurs only after 35 lines.
  struct Shape {
    int corners;
    double turn;
  };
  constexpr std::array<Shape, 5> shapes = {{{0, 0}, {3, 0}, {4, 0.5}, {3, 0.5}, {4, 0}}};
  const Shape shape = shapes[index % shapes.size()];
  const Paint fill = index / palette.size() % 2 == 0 ? filled(colour()) : Paint{"#ffffff", colour(), 1.2};
  std::vector<Point> corners;
  for (int i = 0; i < shape.corners; ++i) {
    const double angle = 2 * std::numbers::pi * (i + shape.turn) / shape.corners;
    corners.push_back({at.x + 1.3 * radius * std::sin(angle), at.y - 1.3 * radius * std::cos(angle)});
  }
  if (corners.empty()) {
    drawing.circle(at, radius, fill);
  } else {
    drawing.polygon(corners, fill);
  }
}

ColourScale::ColourScale(const Range& range, bool sign_matters)
    : range_(range), diverges_(sign_matters || (range.low < 0 && range.high > 0)) {
  if (diverges_ && !range.empty()) range_.add(0);
}

std::string ColourScale::colour(double value) const {
  if (std::isnan(value) || range_.empty()) return no_value_colour;
  if (diverges_) {
    return shade(value < 0 ? negative : positive,
                 value == 0 ? 0 : std::abs(value) / std::max(-range_.low, range_.high));
  }
  const double span = range_.high - range_.low;
  return shade(sequential, span > 0 && std::isfinite(span) ? (value - range_.low) / span : 0.5);
}

Drawing ColourScale::bar(double height) const {
  constexpr double width = 12;
  Drawing drawing;
  if (range_.empty()) return drawing;
  if (range_.high - range_.low <= 1e-9 * std::abs(range_.high)) {
    return legend({{swatch(colour(range_.low)), typeset(fmt::format("{:.4g}", range_.low))}}, height);
  }
  constexpr int slices = 64;
  for (int i = 0; i < slices; ++i) {
    drawing.tiles({{0, height * i / slices, width, height * (i + 1) / slices}},
                  colour(std::lerp(range_.high, range_.low, (i + 0.5) / slices)));
  }
  drawing.rectangle({0, 0, width, height}, stroked("#333333", 0.6));
  const Axis axis(range_, height, Axis::Scale::linear, 0);
  for (const auto& [value, label] : axis.ticks(false)) {
    const double y = height - axis.offset(value);
    drawing.line({{width, y}, {width + 3, y}}, stroked("#333333"));
    drawing.text({width + 6, y}, label, tick_font);
  }
  return drawing;
}

Drawing line_sample(LineStyle style, bool with_marker) {
  Drawing drawing;
  drawing.line({{-16, 0}, {16, 0}}, style.paint(2));
  if (with_marker) style.mark(drawing, {}, 3);
  return drawing;
}

Drawing swatch(const std::string& colour, const std::string& edge) {
  Drawing drawing;
  drawing.rectangle({-7, -6, 7, 6}, {colour, edge, 0.7});
  return drawing;
}

Drawing legend(const std::vector<LegendEntry>& entries, double most_height) {
  std::vector<Drawing> columns(1);
  for (const auto& [sample, label] : entries) {
    Drawing entry;
    entry.place(sample, {-sample.extent().left, line_height(body_font) / 2});
    entry.append_right(paragraph(label, 190, body_font, Anchor::start, 3), 6);
    const double used = columns.back().extent().height();
    if (used > 0 && used + entry.extent().height() > most_height) columns.emplace_back();
    columns.back().append_below(entry, 3);
  }
  return grid(columns, columns.size(), 14);
}

}  // namespace foodweb::output
