#include "framework/output/svg/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace foodweb::output {
namespace {

constexpr const char* ink = "#333333";
constexpr double tick_length = 4;

int decade(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9)); }

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
double round_step(double least) {
  const double unit = std::pow(10, decade(least));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * unit >= least * (1 - 1e-9)) return multiple * unit;
  }
  return 10 * unit;
}

Label power_of_ten(int exponent) { return Label("10") + raised(typeset(std::to_string(exponent))); }

Label tick_label(double value, double step, double largest) {
  if (largest < 1e6 && largest >= 1e-3) return typeset(fmt::format("{:.{}f}", value, std::max(0, -decade(step))));
  if (value == 0) return "0";
  const int exponent = decade(largest);
  const double mantissa = value / std::pow(10, exponent);
  return Label(typeset(fmt::format("{:.{}f}×", mantissa, std::max(0, exponent - decade(step))))) +
         power_of_ten(exponent);
}

}  // namespace

void Range::add(double value) {
  if (!std::isfinite(value)) return;
  low = std::min(low, value);
  high = std::max(high, value);
  if (value > 0) least_positive = std::min(least_positive, value);
}

void Range::add(const Range& other) {
  for (const double value : {other.low, other.high, other.least_positive}) add(value);
}

Axis::Axis(const Range& range, double length, Scale scale, double margin)
    : scale_(scale == Scale::log && !range.suits_log() ? Scale::linear : scale), length_(length) {
  const bool log = scale_ == Scale::log;
  // The bounds keep spans and steps clear of overflow and underflow.
  low_ = range.empty() ? 0 : log ? std::log10(range.least_positive) : std::clamp(range.low, -1e307, 1e307);
  high_ = range.empty() ? 1 : log ? std::log10(range.high) : std::clamp(range.high, -1e307, 1e307);
  const double size = std::max({std::abs(low_), std::abs(high_), log ? 1.0 : 0.0});
  if (high_ - low_ <= std::max(1e-9 * size, 1e-305)) {
    const double reach = log                                               ? 0.5
                         : size < 1e-295 || scale_ == Scale::whole_numbers ? std::max(1.0, size / 10)
                                                                           : size / 10;
    if (log || low_ != 0) low_ -= reach;
    high_ += reach;
    return;
  }
  const double room = margin * (high_ - low_);
  if (log || low_ != 0) low_ -= room;
  if (log || high_ != 0) high_ += room;
}

double Axis::offset(double value) const {
  const double position = scale_ == Scale::log ? std::log10(std::max(value, 0.0)) : value;
  return std::isnan(position) ? 0 : (std::clamp(position, low_, high_) - low_) / (high_ - low_) * length_;
}

bool Axis::spans(double value) const { return offset(value) > 0 && offset(value) < length_; }

std::vector<Axis::Tick> Axis::linear_ticks(int most) const {
  const bool log = scale_ == Scale::log;
  const double low = log ? std::pow(10, std::clamp(low_, -307.0, 306.0)) : low_;
  const double high = log ? std::pow(10, std::clamp(high_, -306.0, 307.0)) : high_;
  const double step = std::max(round_step((high - low) / most), scale_ == Scale::whole_numbers ? 1.0 : 0.0);
  const auto first = static_cast<std::int64_t>(std::ceil(low / step - 1e-6));
  const auto last = static_cast<std::int64_t>(std::floor(high / step + 1e-6));
  const double largest = step * static_cast<double>(std::max({std::abs(first), std::abs(last), std::int64_t{1}}));
  std::vector<Tick> found;
  for (std::int64_t i = first; i <= last; ++i) {
    const double value = static_cast<double>(i) * step;
    found.push_back({value, tick_label(value, step, largest)});
  }
  return found;
}

std::vector<Axis::Tick> Axis::log_ticks(int most) const {
  const double span = high_ - low_;
  if (span < 0.8) return linear_ticks(most);
  const int stride = std::max(1, static_cast<int>(round_step(span / most)));
  const bool plain = low_ > -4 && high_ < 5;
  std::vector<Tick> found;
  for (int exponent = static_cast<int>(std::floor(low_ / stride)) * stride; exponent <= high_; exponent += stride) {
    for (const int multiple : {1, 2, 5}) {
      const double position = exponent + std::log10(multiple);
      if (position < low_ - 1e-9 || position > high_ + 1e-9 || (multiple > 1 && 3 * span > most + 1)) continue;
      if (position < -323 || position > 308) continue;
      const double value = multiple * std::pow(10, exponent);
      found.push_back({value, plain
                                  ? Label(fmt::format("{:g}", value))
                                  : Label(multiple > 1 ? fmt::format("{}×", multiple) : "") + power_of_ten(exponent)});
    }
  }
  return found;
}

void Axis::confine_ticks(double low, double high) {
  if (offset(high) - offset(low) < length_ / 4) return;
  const auto position = [&](double value) {
    return std::clamp(scale_ == Scale::log ? std::log10(value) : value, low_, high_);
  };
  ticked_ = {position(low), position(high)};
}

std::vector<Axis::Tick> Axis::ticks(bool horizontal) const {
  Axis part = *this;
  if (ticked_) std::tie(part.low_, part.high_) = *ticked_;
  const auto crowded = [&](const Tick& a, const Tick& b) {
    const double needed = horizontal ? (a.label.width(tick_font) + b.label.width(tick_font)) / 2 + 10 : 20;
    return offset(b.value) - offset(a.value) < needed;
  };
  std::vector<Tick> found;
  for (int most = std::clamp(static_cast<int>(length_ / 26), 5, horizontal ? 10 : 8); most > 0; --most) {
    found = scale_ == Scale::log ? part.log_ticks(most) : part.linear_ticks(most);
    if (std::ranges::adjacent_find(found, crowded) == found.end()) return found;
  }
  return {found.front()};
}

void Panel::zero_line() {
  const double height = y.length() - y.offset(0);
  if (y.spans(0)) drawing.line({{0, height}, {x.length(), height}}, stroked("#888888", 0.8));
}

void Panel::x_axis(const Label& title) {
  const double foot = y.length();
  drawing.line({{0, foot}, {x.length(), foot}}, stroked(ink));
  for (const auto& [value, label] : x.ticks(true)) {
    drawing.line({{x.offset(value), foot}, {x.offset(value), foot + tick_length}}, stroked(ink));
    drawing.text({x.offset(value), foot + 15}, label, tick_font, Anchor::middle);
  }
  x_title(title);
}

void Panel::y_axis(const Label& title) {
  drawing.line({{0, 0}, {0, y.length()}}, stroked(ink));
  for (const auto& [value, label] : y.ticks(false)) {
    const double height = y.length() - y.offset(value);
    drawing.line({{-tick_length, height}, {0, height}}, stroked(ink));
    drawing.text({-tick_length - 3, height}, label, tick_font, Anchor::end);
  }
  y_title(title);
}

void Panel::x_title(const Label& title) {
  drawing.place(paragraph(title, x.length(), body_font, Anchor::middle), {x.length() / 2, drawing.extent().bottom + 3});
}

void Panel::y_title(const Label& title) {
  auto lines = title.wrap(std::max(y.length(), 120.0), body_font, 3);
  std::ranges::reverse(lines);
  double right = drawing.extent().left - 4;
  for (const Label& line : lines) {
    drawing.text({right - line_height(body_font) / 2, y.length() / 2}, line, body_font, Anchor::middle, true);
    right -= line_height(body_font);
  }
}

void Panel::heading(const Label& text, const Font& font) {
  const Drawing lines = paragraph(text, x.length(), font, Anchor::start, 3);
  drawing.place(lines, {0, std::min(drawing.extent().top, -7.0) - lines.extent().bottom});
}

}  // namespace foodweb::output
