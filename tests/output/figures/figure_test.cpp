#include <set>

#include "framework/output/svg/style.hpp"
#include "tests/output/samples.hpp"
#include "tests/support/catch.hpp"

using namespace foodweb;
using namespace samples;
using output::Box;
using output::Point;

namespace {

/// One line of our SVG, with the shift of the groups around it.
struct Element {
  std::string line;
  Point shift;

  [[nodiscard]] bool has(const std::string& part) const { return line.find(part) != std::string::npos; }
  [[nodiscard]] std::string attribute(const std::string& key) const {
    const std::size_t start = line.find(" " + key + "=\"") + key.size() + 3;
    return line.substr(start, line.find('"', start) - start);
  }
  [[nodiscard]] double number(const std::string& key) const { return std::stod(attribute(key)); }

  [[nodiscard]] std::vector<Point> points() const {
    std::vector<Point> found;
    std::istringstream text(attribute("points"));
    char comma = 0;
    for (Point p; text >> p.x >> comma >> p.y;) found.push_back({p.x + shift.x, p.y + shift.y});
    return found;
  }

  [[nodiscard]] Box text_box() const {
    output::Label label;
    for (std::size_t at = line.find('>'); at + 1 < line.size(); at = line.find('>', at + 1)) {
      const std::string run = line.substr(at + 1, line.find('<', at) - at - 1);
      const Element tag{line.substr(line.rfind('<', at), at - line.rfind('<', at))};
      label = label + (tag.has("<tspan") && tag.number("font-size") < number("font-size") ? output::raised(run) : run);
    }
    const double size = number("font-size");
    const double width = label.width({size, has("bold")});
    const double left = number("x") - (has("\"middle\"") ? width / 2 : has("\"end\"") ? width : 0);
    Box box{left, number("y") - 0.8 * size, left + width, number("y") + 0.22 * size};
    if (has("rotate(-90)")) box = {box.top, -box.right, box.bottom, -box.left};
    return {box.left + shift.x, box.top + shift.y, box.right + shift.x, box.bottom + shift.y};
  }
};

std::vector<Element> elements(const std::string& svg, const std::string& tag, const std::string& containing = {}) {
  std::vector<Element> found;
  std::vector<Point> shifts(1);
  std::istringstream lines(svg);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("<g ")) {
      Point by;
      std::istringstream(line.substr(line.find('(') + 1)) >> by.x >> by.y;
      shifts.push_back({shifts.back().x + by.x, shifts.back().y + by.y});
    }
    if (line == "</g>") shifts.pop_back();
    if (line.starts_with("<" + tag + " ") && line.find(containing) != std::string::npos)
      found.push_back({line, shifts.back()});
  }
  return found;
}

/// The height on the page of a value, read off the first y axis from two of its labels.
double height_of(const std::string& svg, double value, const std::string& zero, const std::string& other) {
  const auto at = [&](const std::string& label) {
    const Element tick = elements(svg, "text", "\"end\">" + label + "<").at(0);
    return tick.shift.y + tick.number("y") - 0.35 * tick.number("font-size");
  };
  return std::lerp(at(zero), at(other), value / std::stod(other));
}

PlotOptions choose(std::vector<std::string> terms, std::vector<std::string> species = {}) {
  return {false, std::move(terms), std::move(species)};
}

}  // namespace

TEST_CASE("No text of any figure overlaps or leaves the page") {
  for (const auto& [kind, result, options] : gallery()) {
    // Entities would be measured as their spelling.
    if (kind == "hostile") continue;
    INFO(kind);
    const std::string svg = drawn(result, options);
    CHECK_THAT(svg, !Contains("nan") && !Contains("inf"));
    const Element root = elements(svg, "svg").at(0);
    const Box page{0, 0, root.number("width"), root.number("height")};
    std::vector<Box> boxes;
    std::string faults;
    for (const Element& text : elements(svg, "text")) {
      const Box box = text.text_box();
      const bool inside = page.holds({box.left, box.top}) && page.holds({box.right, box.bottom});
      if (!inside || std::ranges::any_of(boxes, [&](const Box& other) { return other.meets(box); }))
        faults += text.line;
      boxes.push_back(box);
    }
    CHECK(boxes.size() > 5);
    INFO(faults);
    CHECK(faults.empty());
  }
}

TEST_CASE("Bars reach their values on the axis, under the proper symbols") {
  const std::string svg = drawn(decomposition(2));
  const Element up = elements(svg, "rect", "N[1] total").at(0);
  const Element down = elements(svg, "rect", "N[2] invader").at(0);
  CHECK(up.shift.y + up.number("y") == Approx(height_of(svg, 0.1593, "0.00", "0.10")).margin(0.4));
  CHECK(down.shift.y + down.number("y") + down.number("height") ==
        Approx(height_of(svg, -0.06213, "0.00", "0.10")).margin(0.4));
  CHECK_THAT(svg, Contains(R"(>Δ<tspan dy="-5.04" font-size="10.5">EP</tspan>)") && Contains("cannot invade"));
}

TEST_CASE("Error bars are those asked for, or those that exist, and say which") {
  const auto length = [](const std::string& svg) {
    const auto points = elements(svg, "polyline", "#111111").at(0).points();
    return (points.front().y - points.back().y) /
           (height_of(svg, -1, "0.00", "0.10") - height_of(svg, 1, "0.00", "0.10"));
  };
  Result result = decomposition(2);
  PlotOptions se;
  se.error_bars = PlotOptions::Bars::se;
  CHECK(length(drawn(result)) == Approx(0.012).margin(0.0001));
  CHECK(length(drawn(result, se)) == Approx(0.0005).margin(0.0001));
  CHECK_THAT(drawn(result), Contains("standard deviation"));
  for (Row& row : result.rows) row.sd = missing;
  CHECK(drawn(result) == drawn(result, se));
  CHECK_THAT(drawn(result), Contains("standard error"));
}

TEST_CASE("Rows of single replicates are drawn as their mean and spread") {
  Result each = base("invade", 1);
  Result pooled = each;
  each.each = true;
  for (const int i : {1, 2, 3}) each.rows.push_back({{}, "N[1]", "invader", 2.0 * i, missing, missing, 1, i});
  pooled.rows = {{{}, "N[1]", "invader", 4, 2, 2 / std::sqrt(3), 3}};
  CHECK(drawn(each) == drawn(pooled));
}

TEST_CASE("The figure follows from the terms") {
  CHECK_THAT(drawn(niche_overlap(2)), Contains("Coexistence"));
  CHECK_THAT(drawn(niche_overlap(2), choose({"fitness"})),
             !Contains("Coexistence") && Contains("N[2] fitness = 0.6000"));
  CHECK_THAT(drawn(decomposition(2, {{"luck", "", true}, {"spare", "", true}})), Contains("N[2] luck"));
  Result no_overlap = niche_overlap(2);
  no_overlap.rows[1].mean = missing;
  CHECK_THAT(drawn(no_overlap), !Contains("Coexistence") && Contains(">NA<"));
}

TEST_CASE("Terms and species can be picked, and those that are not there are refused") {
  const std::string svg = drawn(decomposition(20), choose({"delta_E", "total"}, {"N[3]"}));
  CHECK(elements(svg, "rect", "<title>").size() == 2);
  CHECK(drawn(decomposition(2), choose({}, {"N"})) == drawn(decomposition(2)));
  CHECK_THAT(drawn(niche_overlap(5), choose({}, {"N[3]", "N[4]"})), Contains("N[3] : Balanus") && !Contains("N[1]"));
  CHECK_THAT(drawn(sweep(2, grid({4, 4})), choose({"verdict"})), Contains("Who can invade") && !Contains("total"));

  CHECK_THROWS_AS(drawn(decomposition(2), choose({"delta_C"})), InputError);
  CHECK_THROWS_WITH(drawn(decomposition(2), choose({}, {"X"}), write_report),
                    Contains("no species 'X'") && Contains("N[1] and N[2]"));
  CHECK_THROWS_WITH(drawn(stability(2), choose({"synchrony"}, {"N[1]"})), Contains("no synchrony for N[1]"));
  CHECK_THROWS_WITH(drawn(series(2, 5, 1), choose({}, {"X"})), Contains("no column 'X'"));
  CHECK_THROWS_AS(drawn(assembly(2), choose({}, {"X"})), InputError);
}

TEST_CASE("The map of verdicts puts each outcome in its place") {
  Result result = with_terms("sweep", 2, {});
  result.varied = {"x", "y"};
  for (const auto& point : grid({2, 2})) {
    for (const int i : {0, 1}) add_rates(result, point, i, point[static_cast<std::size_t>(i)] - 0.5);
  }
  const std::string svg = drawn(result, choose({"verdict"}));
  const auto cell = [&](const std::string& legend) {
    const Element swatch{svg.substr(svg.rfind("<rect", svg.find(legend)))};
    return elements(svg, "path", swatch.attribute("fill")).at(0).attribute("d");
  };
  CHECK(cell("both can invade") == "M140,0H280V140H140z");
  CHECK(cell("only N[1] can invade") == "M140,140H280V280H140z");
  CHECK(cell("only N[2] can invade") == "M0,0H140V140H0z");
  CHECK(cell("neither can invade") == "M0,140H140V280H0z");
}

TEST_CASE("Colours diverge about zero where the signs differ or matter") {
  const output::ColourScale mixed({-1, 4});
  CHECK(mixed.colour(0) == "#f7f7f7");
  CHECK(mixed.colour(4) == "#2166ac");
  CHECK(mixed.colour(-1) == "#fddbc7");
  CHECK(mixed.colour(missing) == output::no_value_colour);
  CHECK(output::ColourScale({1, 4}).colour(1) == "#440154");
  CHECK(output::ColourScale({-4, -1}, true).colour(-4) == "#b2182b");
}

TEST_CASE("A line breaks at a failed point, and twenty lines all differ") {
  const auto lines = elements(drawn(sweep(2, grid({11})), choose({"invader"}, {"N[1]"})), "polyline", "width=\"1.6\"");
  REQUIRE(lines.size() == 2);
  CHECK(lines[0].points().size() == 3);
  CHECK(lines[1].points().size() == 7);

  std::set<std::string> looks;
  for (const Element& line : elements(drawn(sweep(20, grid({11}))), "polyline", "width=\"1.6\"")) {
    looks.insert(line.line.substr(line.line.find(" fill")));
  }
  CHECK(looks.size() == 20);
}

TEST_CASE("A million steps make a small figure that keeps a peak and a trough of one step") {
  const auto [count, replicates] = GENERATE(std::pair(1, 1), std::pair(20, 2));
  constexpr std::size_t steps = 1000000;
  const auto columns = static_cast<std::size_t>(count);
  Result result = series(count, 0, replicates);
  for (std::size_t step = 0; step < steps; ++step) result.series->times.push_back(static_cast<double>(step));
  std::vector<double> values(steps * columns);
  std::minstd_rand random(1);
  for (double& value : values) value = 4 + static_cast<double>(random() % 2000) / 1000;
  values[250001 * columns] = 10;
  values[750001 * columns] = 2;
  for (auto& replicate : result.series->replicates) replicate.values = values;

  const std::string svg = drawn(result);
  CHECK(svg.size() < 2000000);
  const auto points = elements(svg, "polyline", "width=\"0.9\"").at(0).points();
  const auto [peak, trough] = std::ranges::minmax(points, {}, &Point::y);
  CHECK(peak.y == Approx(height_of(svg, 10, "0", "10")).margin(0.3));
  CHECK(trough.y == Approx(height_of(svg, 2, "0", "10")).margin(0.3));
  CHECK((peak.x - points.front().x) / (points.back().x - points.front().x) == Approx(0.25).margin(0.002));
}

TEST_CASE("Columns of very different scale get panels of their own") {
  CHECK(elements(drawn(awkward_series()), "text", ">Abundance<").size() == 2);
  CHECK_THAT(drawn(awkward_series(), {true}), Contains(">−300</tspan>") && Contains("Zeros are drawn at the foot"));
}

TEST_CASE("Any range gets distinct ticks in order") {
  const std::vector<double> ends = {-1.7e308, -3,        -1e-320,  0,   5e-324, 1e-300, 2e-7,
                                    1,        1 + 1e-15, 1.000001, 1.5, 9,      7e11,   1.7e308};
  const auto scale = GENERATE(output::Axis::Scale::linear, output::Axis::Scale::log);
  for (const double a : ends) {
    for (const double b : ends) {
      output::Range range;
      range.add(a);
      range.add(b);
      const output::Axis axis(range, 300, scale);
      INFO(a << " to " << b);
      std::set<std::string> labels;
      double last = -1;
      for (const auto& tick : axis.ticks(false)) {
        CHECK(axis.offset(tick.value) > last);
        CHECK(labels.insert(tick.label.markup({})).second);
        last = axis.offset(tick.value);
      }
      CHECK(!labels.empty());
      CHECK(std::isfinite(axis.offset(a)));
    }
  }
}

TEST_CASE("Results without values still give a figure") {
  Result failed = sweep(2, grid({4, 4}));
  for (Row& row : failed.rows) row.mean = row.sd = row.se = missing;
  failed.verdicts.clear();
  for (const Result& result :
       {Result{}, Result{"graph"}, failed, series(2, 0, 0), series(2, 1, 1), with_terms("sweep", 2, {})}) {
    CHECK_THAT(drawn(result), EndsWith("</svg>\n") && !Contains("nan"));
  }
}

TEST_CASE("A label stays text in SVG") {
  CHECK_THAT(drawn(with_hostile_text(decomposition(2))),
             Contains("&lt;b&gt;&amp;&quot;") && !Contains("<b>") && !Contains("\x1b"));
}

TEST_CASE("The wedge's markers and caption follow rho_i and fitness_ratio_i") {
  const int count = GENERATE(2, 3);
  Result result = base("decompose", count);
  const auto add = [&](const std::string& species, const std::string& term, double value) {
    result.rows.push_back({{}, species, term, value, missing, missing, 1});
  };
  add("N[1]:N[2]", "rho", 0.9);
  add("N[1]:N[2]", "fitness_ratio", 1);
  CHECK(elements(drawn(result), "circle").size() == 1);
  CHECK_THAT(drawn(result), Contains("Coexistence"));

  const std::string first = count == 2 ? "N[1]" : "N[1]:N[2]";
  const std::string second = count == 2 ? "N[2]" : "N[2]:N[1]";
  add(first, "fitness_ratio_i", 1);
  add(second, "fitness_ratio_i", 1);
  add(second, "rho_i", 0.6);
  add(first, "rho_i", 1.5);
  for (const std::string& svg : {drawn(result), drawn(result, choose({"rho", "fitness_ratio"}))}) {
    CHECK(elements(svg, "circle").empty());
    CHECK_THAT(svg, Contains("N[1] cannot invade") && !Contains("Coexistence"));
  }
  result.rows.back().mean = 0.5;
  result.rows[1].mean = 2;
  CHECK(elements(drawn(result), "circle").size() == 1);
}

TEST_CASE("A large guild's map has a few strong colours, and no tick outside the varied range") {
  Result result = with_terms("sweep", 17, {});
  result.varied = {"x", "y"};
  int invaders = 0;
  for (const auto& point : grid({8, 2})) {
    ++invaders;
    for (int i = 0; i < 17; ++i) add_rates(result, point, i, i < invaders ? 1 : -1);
  }
  const std::string svg = drawn(result, choose({"verdict"}));
  std::set<std::string> colours;
  for (const Element& cells : elements(svg, "path")) colours.insert(cells.attribute("fill"));
  CHECK(colours.size() == 6);
  for (const std::string& colour : colours) CHECK(std::stoi(colour.substr(5), nullptr, 16) < 0xd0);
  CHECK_THAT(svg, Contains("15 to 16 of 17 can invade") && Contains(">1.0<") && !Contains("−0.") && !Contains(">1.5<"));
}
