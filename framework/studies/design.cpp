#include "framework/studies/design.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/crc.hpp>

#include "foodweb/error.hpp"

namespace foodweb {

Design Design::crossed(const Design& other) const {
  constexpr std::size_t most_points = 1'000'000;
  if (points.size() * other.points.size() > most_points) {
    throw Error(
        fmt::format("a sweep of {} points is past the limit of {}", points.size() * other.points.size(), most_points));
  }
  Design both{names, {}, notes.empty() ? other.notes : notes};
  both.names.insert(both.names.end(), other.names.begin(), other.names.end());
  for (const Point& first : points) {
    for (const Point& second : other.points) {
      Point& point = both.points.emplace_back(first);
      point.insert(point.end(), second.begin(), second.end());
    }
  }
  return both;
}

std::string Design::fingerprint() const {
  boost::crc_optimal<64, 0x42f0e1eba9ea3693> crc;
  for (const Point& point : points) {
    const std::string text = fmt::format("{};", fmt::join(point, ","));
    crc.process_bytes(text.data(), text.size());
  }
  return fmt::format("{}:{}:{:x}", fmt::join(names, ";"), points.size(), crc.checksum());
}

}  // namespace foodweb
