// How a table is laid out, as far as its first rows show.
#pragma once

#include <string_view>

namespace foodweb {

struct TableShape {
  char separator = ',';
  std::size_t header = 0;   // its offset in the text
  bool has_header = false;  // if not, `header` is at the first row of numbers
  bool row_names = false;   // each row has one more cell in front, for which the header has no name
  bool doubtful = false;    // "1,5", "2,7", ... could be row names and values, or decimals
};

TableShape find_table_shape(std::string_view text);

}  // namespace foodweb
