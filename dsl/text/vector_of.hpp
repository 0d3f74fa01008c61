// What a function makes of each item of a range, in order, as a vector.
#pragma once

#include <functional>
#include <vector>

namespace foodweb {

auto vector_of(const auto& items, const auto& function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *std::begin(items)))>> results;
  results.reserve(std::size(items));
  for (const auto& item : items) results.push_back(std::invoke(function, item));
  return results;
}

}  // namespace foodweb
