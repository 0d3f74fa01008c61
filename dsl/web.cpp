#include "dsl/web.hpp"

#include <algorithm>
#include <cstdlib>

#include "dsl/text/vector_of.hpp"

namespace foodweb {
namespace {

std::string without_spaces(std::string text) {
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  return text;
}

/// The indices that `name` has beyond those of `family`, if it is a member: "A[1,2]" of "A" or "A[1]", and
/// "Plant[2].live" of "Plant.live".
std::optional<std::vector<long long>> place_in(const std::string& name, std::string_view family) {
  std::vector<long long> place;
  for (const char* at = name.c_str(); *at != '\0';) {
    if (family.starts_with(*at)) {
      family.remove_prefix(1);
      ++at;
      continue;
    }
    const bool is_row = *at == ',' && family.starts_with(']');
    if (*at != '[' && !is_row) return std::nullopt;
    while (*at == '[' || *at == ',') {
      char* end = nullptr;
      place.push_back(std::strtoll(at + 1, &end, 10));
      at = end;
    }
    if (!is_row && *at == ']') ++at;
  }
  return family.empty() ? std::optional(place) : std::nullopt;
}

}  // namespace

void Web::index_names() {
  for (QuantityId id = 0; id < quantities.size(); ++id)
    ids_by_name.try_emplace(without_spaces(quantities[id].name), id);
}

std::vector<QuantityId> Web::find(const std::string& wanted) const {
  const std::string plain = without_spaces(wanted);
  if (const auto known = ids_by_name.find(plain); known != ids_by_name.end()) return {known->second};
  std::vector<std::pair<std::vector<long long>, QuantityId>> members;
  for (QuantityId id = 0; id < quantities.size(); ++id) {
    const auto place = place_in(without_spaces(quantities[id].name), plain);
    if (place && place->empty()) return {id};
    if (place) members.emplace_back(*place, id);
  }
  std::ranges::sort(members);
  return vector_of(members, [](const auto& member) { return member.second; });
}

}  // namespace foodweb
