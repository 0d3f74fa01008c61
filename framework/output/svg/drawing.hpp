// SVG shapes that know their extent. Figures are put together from extents, so nothing is clipped or overlaps.
#pragma once

#include <string>
#include <vector>

#include "framework/output/svg/label.hpp"

namespace foodweb::output {

/// In pixels, with y downwards.
struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;

  [[nodiscard]] double width() const { return right - left; }
  [[nodiscard]] double height() const { return bottom - top; }
  [[nodiscard]] Point centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
  [[nodiscard]] Box grown(double margin) const {
    return {left - margin, top - margin, right + margin, bottom + margin};
  }
  [[nodiscard]] bool holds(Point p) const { return left <= p.x && p.x <= right && top <= p.y && p.y <= bottom; }
  [[nodiscard]] bool meets(const Box& other) const {
    return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
  }
};

struct Paint {
  std::string fill = "none";
  std::string stroke = "none";
  double width = 1;
  std::string dashes;
  double opacity = 1;
};
inline Paint filled(std::string colour, double opacity = 1) { return {std::move(colour), "none", 1, {}, opacity}; }
inline Paint stroked(std::string colour, double width = 1, std::string dashes = {}) {
  return {"none", std::move(colour), width, std::move(dashes)};
}

enum class Anchor { start, middle, end };

/// No ids are used, so several figures can share a page.
class Drawing {
 public:
  [[nodiscard]] const Box& extent() const { return extent_; }
  [[nodiscard]] bool empty() const { return body_.empty(); }

  void line(const std::vector<Point>& points, const Paint& paint);
  void polygon(const std::vector<Point>& points, const Paint& paint);
  /// A quadratic curve for three points, a cubic one for four.
  void curve(const std::vector<Point>& points, const Paint& paint);
  void circle(Point centre, double radius, const Paint& paint);
  /// `tip` shows when the pointer rests on it.
  void rectangle(const Box& box, const Paint& paint, double corner = 0, const std::string& tip = {});
  /// Rectangles that meet without seams.
  void tiles(const std::vector<Box>& boxes, const std::string& colour);
  /// `at.y` is the middle of the line. Text that is `upward` is turned about `at`.
  void text(Point at, const Label& label, const Font& font, Anchor anchor = Anchor::start, bool upward = false);

  /// Puts the other's origin at `at`.
  void place(const Drawing& other, Point at);
  /// Below what there is, with the left edges in line.
  void append_below(const Drawing& other, double gap);
  /// To the right of what there is, with the other's top at the height of the origin.
  void append_right(const Drawing& other, double gap);

  /// A whole <svg> element.
  [[nodiscard]] std::string to_svg(const std::string& title) const;

 private:
  void include(const Box& box);
  std::string coordinates(const std::vector<Point>& points);

  std::string body_;
  Box extent_;  // always holds the origin
};

double line_height(const Font& font);

/// Wrapped text. The origin is at its top, and at its left, middle or right.
Drawing paragraph(const Label& label, double most_width, const Font& font, Anchor anchor = Anchor::start,
                  std::size_t most_lines = 4);

/// Row by row, with the origins lined up.
Drawing grid(const std::vector<Drawing>& cells, std::size_t columns, double gap = 18);

}  // namespace foodweb::output
