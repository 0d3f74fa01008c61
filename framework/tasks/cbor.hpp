// Reads the records of checkpoints and of messages between ranks.
#pragma once

#include <nlohmann/json.hpp>

namespace foodweb {

/// As chars, since the reader needs std::char_traits, which libc++ does not have for bytes.
inline nlohmann::json read_cbor(const std::vector<std::uint8_t>& bytes) {
  return nlohmann::json::from_cbor(std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
}

}  // namespace foodweb
