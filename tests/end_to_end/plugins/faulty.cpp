// Built once for each FAULT that a plugin's author might make.
#include <foodweb/plugin.hpp>
#include <string_view>

using namespace foodweb;

namespace {

constexpr std::string_view fault = FOODWEB_FAULT;

void run(Batch& batch) {
  const std::string mistake = batch.option("mistake");
  if (mistake == "number") throw 42;
  if (mistake == "undeclared") batch.report("guild", "surprise", Values(batch.size(), 1));
  if (mistake == "size") batch.report("guild", "total", Values(99, 1));
  if (mistake == "species") return batch.report("Nobody", "total", Values(batch.size(), 1));
  if (mistake == "parts") {
    for (const char* term : {"total", "part_a", "part_b"}) batch.report(batch.invader(), term, Values(batch.size(), 1));
    return;
  }
  throw std::runtime_error("out of seeds");
}

void fill(Registry& registry) {
  if (fault == "throws_on_load") throw std::runtime_error("no licence");
  registry.schemes.push_back({.name = fault == "clash" ? "factorial" : "fragile",
                              .options = {{"mistake"}},
                              .terms = {{"part_*", "", true}},
                              .run = run});
  registry.responses.push_back({.name = "brittle", .flux = [](const auto&, const auto& prey, const auto&) {
                                  return prey.arguments.at("none");
                                }});
}

}  // namespace

#ifdef FOODWEB_NO_ENTRY
#define FOODWEB_ENTRY something_else
#else
#define FOODWEB_ENTRY foodweb_plugin
#endif

extern "C" const PluginEntry* FOODWEB_ENTRY() {
  static const PluginEntry entry{fault == "wrong_version" ? 999 : plugin_interface_version, fill};
  return &entry;
}
