#include <cmath>

#include "framework/output/figures/figure.hpp"
#include "framework/output/text/strings.hpp"

// The plane of niche overlap and fitness ratio, after Chesson & Kuang (2008), Figure 2.
namespace foodweb::output {
namespace {

struct Pair {
  std::string name;
  double overlap = missing;
  double ratio = missing;

  [[nodiscard]] bool drawable() const {
    return std::isfinite(overlap) && overlap >= 0 && std::isfinite(ratio) && ratio > 0;
  }
  [[nodiscard]] bool coexists() const { return overlap < ratio && overlap * ratio < 1; }
};

std::vector<Pair> pairs_in(const Selection& selection) {
  std::map<std::string, double> ratios;
  for (const Row& row : selection.rows_of("fitness_ratio")) ratios[row.species] = row.mean;
  std::vector<Pair> pairs;
  for (const Row& row : selection.rows_of("rho")) {
    if (ratios.contains(row.species)) pairs.push_back({row.species, row.mean, ratios[row.species]});
  }
  return pairs;
}

/// The region between ratio = overlap and ratio = 1 / overlap, for overlaps between the two given.
void shade_wedge(Panel& panel, double from, double to, const Paint& paint) {
  constexpr int steps = 160;
  std::vector<Point> outline;
  for (int i = 0; i <= 2 * steps; ++i) {
    const double overlap = std::lerp(from, to, static_cast<double>(i <= steps ? i : 2 * steps - i) / steps);
    outline.push_back(panel.at(overlap, i <= steps ? 1 / overlap : overlap));
  }
  panel.drawing.polygon(outline, paint);
}

/// Writes each text at the first of its places that is still free.
class Labeller {
 public:
  explicit Labeller(Panel& panel) : panel_(panel) {}

  void reserve(const Box& box) { taken_.push_back(box); }

  bool write(const Label& label, const Font& font, const std::vector<Point>& centres) {
    const Box area{2, 0, panel_.x.length(), panel_.y.length()};
    const Point half{label.width(font) / 2 + 1, line_height(font) / 2};
    for (const Point centre : centres) {
      const Box box{centre.x - half.x, centre.y - half.y, centre.x + half.x, centre.y + half.y};
      if (!area.holds({box.left, box.top}) || !area.holds({box.right, box.bottom})) continue;
      if (std::ranges::any_of(taken_, [&](const Box& other) { return other.meets(box); })) continue;
      panel_.drawing.text(centre, label, font, Anchor::middle);
      reserve(box);
      return true;
    }
    return false;
  }

  bool write_beside(const Label& label, Point at) {
    const double reach = label.width(tick_font) / 2 + 8;
    return write(label, tick_font, {{at.x + reach, at.y}, {at.x - reach, at.y}, {at.x, at.y - 14}, {at.x, at.y + 14}});
  }

 private:
  Panel& panel_;
  std::vector<Box> taken_;
};

}  // namespace

bool suits_wedge(const Selection& selection) { return std::ranges::any_of(pairs_in(selection), &Pair::drawable); }

Figure wedge_figure(const Selection& selection) {
  std::vector<Pair> pairs = pairs_in(selection);
  const auto left_out = std::erase_if(pairs, [](const Pair& pair) { return !pair.drawable(); });
  double widest = 1;
  double tallest = 4;
  for (const Pair& pair : pairs) {
    if (pair.overlap > 0.97) widest = std::max(widest, 1.1 * pair.overlap);
    tallest = std::max({tallest, 1.3 * pair.ratio, 1.3 / pair.ratio});
  }
  tallest = std::min(tallest, 1e300);
  Panel panel{Axis({0, widest}, 420, Axis::Scale::linear, 0),
              Axis({1 / tallest, tallest, 1 / tallest}, 340, Axis::Scale::log, 0)};
  shade_wedge(panel, 0, 1, {"#d9eee7", green, 1.2});
  if (widest > 1) shade_wedge(panel, 1, widest, {"#eeeeee", grey});

  Labeller labeller(panel);
  for (const Pair& pair : pairs) {
    const Point at = panel.at(pair.overlap, pair.ratio);
    LineStyle{pair.coexists() ? 0U : 1U}.mark(panel.drawing, at, pairs.size() > 30 ? 3 : 4.5);
    labeller.reserve(Box{at.x, at.y, at.x, at.y}.grown(5));
  }
  constexpr Font region_font{13, false, "#555555"};
  const double height = panel.y.length();
  const double right = panel.x.offset(1) - 64;
  labeller.write("Coexistence", region_font, {{48, height / 2}, {48, height / 2 - 30}, {48, height / 2 + 30}});
  labeller.write("1 excludes 2", region_font, {{right, 14}, {right, 44}});
  labeller.write("2 excludes 1", region_font, {{right, height - 14}, {right, height - 44}});
  // Among many points, nobody could tell which one a name belongs to.
  std::size_t unnamed = pairs.size();
  const auto label = [&](const Pair& pair) { return Label(label_of(selection.result, pair.name)); };
  const double room = pairs.size() <= 3 ? 200 : 110;
  const bool use_labels =
      std::ranges::all_of(pairs, [&](const Pair& pair) { return label(pair).width(tick_font) < room; });
  for (const Pair& pair : pairs) {
    if (pairs.size() > 30) break;
    if (labeller.write_beside(use_labels ? label(pair) : pair.name, panel.at(pair.overlap, pair.ratio))) --unnamed;
  }
  panel.x_axis("Niche overlap, ρ");
  panel.y_axis(Label("Fitness ratio, κ") + lowered("1") + " / κ" + lowered("2"));

  Figure figure{panel.drawing};
  figure.notes.push_back(Label("Each point is a pair of species, 1 : 2. A pair coexists (circles) where ρ < κ") +
                         lowered("1") + " / κ" + lowered("2") + " < 1 / ρ.");
  if (widest > 1) figure.notes.emplace_back("In the grey wedge beyond ρ = 1, neither can invade the other.");
  if (unnamed > 0) figure.notes.emplace_back("There is no room to name " + count_of(unnamed, "pair") + ".");
  if (left_out > 0)
    figure.notes.emplace_back(
        "Left out, without a positive fitness ratio or an overlap: " + count_of(left_out, "pair") + ".");
  return figure;
}

}  // namespace foodweb::output
