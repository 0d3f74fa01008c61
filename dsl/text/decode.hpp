// Converts between bytes, characters and numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "dsl/text/source.hpp"

namespace foodweb {

/// Bytes in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends, as a Source. Throws InputError.
Source decode(std::string name, std::string_view bytes);

/// A byte that is not part of valid UTF-8 becomes U+FFFD.
std::u32string to_characters(std::string_view text);
std::string to_utf8(std::u32string_view characters);
/// For Latin-1, Greek and Cyrillic letters.
std::u32string lower_case(std::string_view text);

/// A finite decimal number, in which a minus may be any dash. Nothing may stand before or after it.
std::optional<double> read_number(std::string_view text);

/// As few digits as tell a reader which number is meant.
std::string show_number(double value);

}  // namespace foodweb
