#include "framework/runner/progress_bar.hpp"

#include <fmt/format.h>

#include <cmath>
#include <iostream>
#include <utility>

namespace foodweb {
namespace {

constexpr const char* wipe_line = "\r\033[K";

std::string spell_duration(double seconds) {
  const long whole = std::lround(std::ceil(seconds));
  if (whole < 100) return fmt::format("{} s", whole);
  return whole < 6000 ? fmt::format("{} min", (whole + 30) / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void ProgressBar::wipe() {
  if (std::exchange(is_visible_, false)) std::cerr << wipe_line << std::flush;
}

void ProgressBar::update(const std::string& label, double done, double resumed) {
  constexpr std::size_t width = 30;
  const Clock::time_point now = Clock::now();
  if (done <= resumed) piece_started_ = now;
  if (done <= resumed || now - drawn_ < std::chrono::milliseconds(100)) return;
  drawn_ = now;
  is_visible_ = true;
  const double left = std::chrono::duration<double>(now - piece_started_).count() * (1 - done) / (done - resumed);
  const std::string filled(static_cast<std::size_t>(done * width), '#');
  std::cerr << fmt::format("{}{} [{:.<{}}] {:3.0f}%  {} left", wipe_line, label, filled, width, 100 * done,
                           spell_duration(left))
            << std::flush;
}

}  // namespace foodweb
