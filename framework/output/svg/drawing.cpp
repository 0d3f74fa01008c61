#include "framework/output/svg/drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "framework/output/text/strings.hpp"

namespace foodweb::output {
namespace {

double snap(double pixels) { return std::round(pixels * 10) / 10 + 0.0; }

std::string attributes(const Paint& paint) {
  std::string text = fmt::format(R"( fill="{}")", paint.fill);
  if (paint.stroke != "none") text += fmt::format(R"( stroke="{}" stroke-width="{:g}")", paint.stroke, paint.width);
  if (!paint.dashes.empty()) text += fmt::format(R"( stroke-dasharray="{}")", paint.dashes);
  if (paint.opacity < 1) text += fmt::format(R"( opacity="{:.2f}")", paint.opacity);
  return text;
}

}  // namespace

double line_height(const Font& font) { return 1.3 * font.size; }

void Drawing::include(const Box& box) {
  extent_ = {std::min(extent_.left, box.left), std::min(extent_.top, box.top), std::max(extent_.right, box.right),
             std::max(extent_.bottom, box.bottom)};
}

std::string Drawing::coordinates(const std::vector<Point>& points) {
  std::string text;
  for (const Point point : points) {
    include({point.x, point.y, point.x, point.y});
    fmt::format_to(std::back_inserter(text), "{}{},{}", text.empty() ? "" : " ", snap(point.x), snap(point.y));
  }
  return text;
}

void Drawing::line(const std::vector<Point>& points, const Paint& paint) {
  body_ += fmt::format("<polyline points=\"{}\"{}/>\n", coordinates(points), attributes(paint));
}

void Drawing::polygon(const std::vector<Point>& points, const Paint& paint) {
  body_ += fmt::format("<polygon points=\"{}\"{}/>\n", coordinates(points), attributes(paint));
}

void Drawing::curve(const std::vector<Point>& points, const Paint& paint) {
  // A control point lies well outside the curve, so it must not count towards the extent.
  const Box before = extent_;
  const std::string start = coordinates({points.front()});
  const std::string rest = coordinates({points.begin() + 1, points.end()});
  body_ += fmt::format("<path d=\"M{} {}{}\"{}/>\n", start, points.size() == 3 ? 'Q' : 'C', rest, attributes(paint));
  extent_ = before;
  for (int step = 0; step <= 8; ++step) {
    std::vector<Point> between = points;
    for (; between.size() > 1; between.pop_back()) {
      for (std::size_t i = 0; i + 1 < between.size(); ++i) {
        between[i] = {std::lerp(between[i].x, between[i + 1].x, step / 8.0),
                      std::lerp(between[i].y, between[i + 1].y, step / 8.0)};
      }
    }
    include({between[0].x, between[0].y, between[0].x, between[0].y});
  }
}

void Drawing::circle(Point centre, double radius, const Paint& paint) {
  include(Box{centre.x, centre.y, centre.x, centre.y}.grown(radius));
  body_ += fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"{}\"{}/>\n", snap(centre.x), snap(centre.y), snap(radius),
                       attributes(paint));
}

void Drawing::rectangle(const Box& box, const Paint& paint, double corner, const std::string& tip) {
  include(box);
  body_ += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}"{})", snap(box.left), snap(box.top),
                       snap(box.width()), snap(box.height()), attributes(paint));
  if (corner > 0) body_ += fmt::format(R"( rx="{:g}")", corner);
  body_ += tip.empty() ? "/>\n" : "><title>" + escape_xml(tip) + "</title></rect>\n";
}

void Drawing::tiles(const std::vector<Box>& boxes, const std::string& colour) {
  body_ += "<path d=\"";
  for (const Box& box : boxes) {
    include(box);
    fmt::format_to(std::back_inserter(body_), "M{0},{1}H{2}V{3}H{0}z", snap(box.left), snap(box.top), snap(box.right),
                   snap(box.bottom));
  }
  body_ += fmt::format("\" fill=\"{}\" shape-rendering=\"crispEdges\"/>\n", colour);
}

void Drawing::text(Point at, const Label& label, const Font& font, Anchor anchor, bool upward) {
  if (label.empty()) return;
  const double width = label.width(font);
  const double before = anchor == Anchor::start ? 0 : anchor == Anchor::middle ? width / 2 : width;
  const double half = line_height(font) / 2;
  const double to_baseline = 0.35 * font.size;
  if (upward) {
    include({at.x - half, at.y + before - width, at.x + half, at.y + before});
    body_ += fmt::format(R"-(<text x="{}" y="{}" transform="rotate(-90)")-", snap(-at.y), snap(at.x + to_baseline));
  } else {
    include({at.x - before, at.y - half, at.x - before + width, at.y + half});
    body_ += fmt::format(R"(<text x="{}" y="{}")", snap(at.x), snap(at.y + to_baseline));
  }
  body_ += fmt::format(R"( font-size="{:g}" fill="{}")", font.size, font.colour);
  if (font.bold) body_ += R"( font-weight="bold")";
  if (anchor != Anchor::start) body_ += fmt::format(R"( text-anchor="{}")", anchor == Anchor::end ? "end" : "middle");
  body_ += ">" + label.markup(font) + "</text>\n";
}

void Drawing::place(const Drawing& other, Point at) {
  if (other.empty()) return;
  const Box& box = other.extent_;
  include({box.left + at.x, box.top + at.y, box.right + at.x, box.bottom + at.y});
  body_ += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n", snap(at.x), snap(at.y), other.body_);
}

void Drawing::append_below(const Drawing& other, double gap) {
  place(other, {extent_.left - other.extent_.left, extent_.bottom + (empty() ? 0 : gap) - other.extent_.top});
}

void Drawing::append_right(const Drawing& other, double gap) {
  place(other, {extent_.right + gap - other.extent_.left, -other.extent_.top});
}

std::string Drawing::to_svg(const std::string& title) const {
  const Box page = extent_.grown(14);
  return fmt::format(
      R"-(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )-"
      R"-(font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" stroke-linejoin="round">)-"
      "\n<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"#ffffff\"/>\n"
      "<g transform=\"translate({3} {4})\">\n{5}</g>\n</svg>\n",
      std::ceil(page.width()), std::ceil(page.height()), escape_xml(title), snap(-page.left), snap(-page.top), body_);
}

Drawing paragraph(const Label& label, double most_width, const Font& font, Anchor anchor, std::size_t most_lines) {
  Drawing drawing;
  for (const Label& line : label.wrap(most_width, font, most_lines)) {
    drawing.text({0, drawing.extent().bottom + line_height(font) / 2}, line, font, anchor);
  }
  return drawing;
}

Drawing grid(const std::vector<Drawing>& cells, std::size_t columns, double gap) {
  // Each column's reach to the left and right of its origins, and each row's above and below.
  std::vector<Box> across(columns);
  std::vector<Box> down(cells.size() / columns + 1);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Box& box = cells[i].extent();
    Box& column = across[i % columns];
    Box& row = down[i / columns];
    column = {std::min(column.left, box.left), 0, std::max(column.right, box.right), 0};
    row = {0, std::min(row.top, box.top), 0, std::max(row.bottom, box.bottom)};
  }
  Drawing drawing;
  Point at;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::size_t column = i % columns;
    at.x = column == 0 ? 0 : at.x + across[column - 1].right + gap - across[column].left;
    if (column == 0 && i > 0) at.y += down[i / columns - 1].bottom + gap - down[i / columns].top;
    drawing.place(cells[i], at);
  }
  return drawing;
}

}  // namespace foodweb::output
