#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "dsl/load.hpp"
#include "dsl/text/decode.hpp"

namespace {

using namespace foodweb;

/// What the engine relies on in any web that loads.
bool is_sound(const Web& web) {
  const auto has_equation = [&](const State& state) {
    return !state.change.empty() && !state.initial.empty() &&
           &web.states[web.quantities[state.quantity].index] == &state;
  };
  std::vector<std::string> names;
  names.reserve(web.quantities.size());
  for (const Quantity& quantity : web.quantities) names.push_back(quantity.name);
  std::sort(names.begin(), names.end());
  return web.origins.size() == web.graph->size() && std::all_of(web.states.begin(), web.states.end(), has_equation) &&
         std::adjacent_find(names.begin(), names.end()) == names.end();
}

/// Lines such as "# --set x=1" stand for the command line.
std::vector<std::string> options_in(const std::string& text, const std::string& prefix) {
  std::vector<std::string> values;
  for (std::size_t at = text.find(prefix); at != std::string::npos; at = text.find(prefix, at)) {
    at += prefix.size();
    values.push_back(text.substr(at, text.find('\n', at) - at));
  }
  return values;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    Source source = decode("fuzz.fw", {reinterpret_cast<const char*>(data), size});
    // Data files are looked for in the working folder only.
    if (source.text.find("series") != std::string::npos) {
      std::replace_if(
          source.text.begin(), source.text.end(), [](char c) { return c == '/' || c == '\\'; }, '*');
    }
    const Overrides overrides{options_in(source.text, "# --scenario "), options_in(source.text, "# --set ")};
    if (!is_sound(load_web(source, overrides, {}, options_in(source.text, "# --require ")).web)) std::abort();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find("error: ") == std::string_view::npos) std::abort();
  }
  return 0;
}
