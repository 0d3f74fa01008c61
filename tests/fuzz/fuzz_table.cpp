#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "dsl/text/csv.hpp"

namespace {

template <class Read>
void expect_result_or_message(const Read& read) {
  try {
    read();
  } catch (const foodweb::InputError& error) {
    if (std::string_view(error.what()).find("error: ") == std::string_view::npos) std::abort();
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  expect_result_or_message([&] {
    const foodweb::Csv table({"fuzz.csv", {reinterpret_cast<const char*>(data), size}});
    for (const std::string& column : table.columns()) {
      expect_result_or_message([&] {
        const std::vector<double> numbers = table.numbers(column);
        if (numbers.empty() || !std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); }))
          std::abort();
        if (table.rising_numbers(column) != numbers) std::abort();
      });
    }
  });
  return 0;
}
