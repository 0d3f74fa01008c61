#include "framework/host/catalog.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "framework/host/installation.hpp"
#include "framework/host/plugin_response.hpp"
#include "framework/platform/system.hpp"

namespace foodweb {
namespace {

namespace fs = std::filesystem;

Registry registry_of(const fs::path& path, const std::string& file) {
  if (is_library_cut_short(path))
    throw Error(fmt::format("the plugin {} is cut short. Copy it or build it again.", file));
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    throw Error(
        fmt::format("{} is not a foodweb plugin: it cannot be loaded as a shared library ({})", file, dlerror()));
  }
  const auto entry_point = reinterpret_cast<const PluginEntry* (*)()>(dlsym(library, "foodweb_plugin"));
  const PluginEntry* entry = entry_point != nullptr ? entry_point() : nullptr;
  if (entry == nullptr) {
    throw Error(fmt::format(
        "{} is not a foodweb plugin: it has no entry point. Its source needs FOODWEB_PLUGIN(registry) {{ ... }}.",
        file));
  }
  if (entry->interface_version != plugin_interface_version) {
    throw Error(
        fmt::format("the plugin {} was built for interface version {}, but this foodweb has version {}. Build it again "
                    "with this foodweb's headers.",
                    file, entry->interface_version, plugin_interface_version));
  }
  const auto layout = reinterpret_cast<std::size_t (*)()>(dlsym(library, "foodweb_plugin_layout"));
  if (layout != nullptr && layout() != standard_library_layout) {
    throw Error(
        fmt::format("the plugin {} was built with another C++ standard library than foodweb, or another mode of it. "
                    "Build it again with foodweb's compiler, and without options such as "
                    "-D_GLIBCXX_USE_CXX11_ABI=0, -D_GLIBCXX_DEBUG or -stdlib=libc++.",
                    file));
  }
  Registry registry;
  try {
    entry->fill(registry);
  } catch (...) {
    throw Error(fmt::format("the plugin {} failed while loading: {}", file, current_exception_text()));
  }
  return registry;
}

}  // namespace

Catalog::Catalog(const std::vector<fs::path>& files) {
  if (is_directory(installed_plugins())) load_folder(installed_plugins());
  const char* variable = std::getenv("FOODWEB_PLUGIN_PATH");
  std::istringstream entries(variable != nullptr ? variable : "");
  for (std::string entry; std::getline(entries, entry, ':');) {
    if (fs::is_directory(entry)) load_folder(entry);
    if (fs::is_regular_file(entry)) load(entry);
    if (!entry.empty() && !fs::exists(entry)) missing_entries_.push_back(entry);
  }
  for (const fs::path& file : files) load(file);
}

void Catalog::load_folder(const fs::path& folder) {
  std::set<fs::path> sorted;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".so") sorted.insert(entry.path());
  }
  for (const fs::path& file : sorted) load(file);
}

void Catalog::load(const fs::path& file) {
  if (fs::is_directory(file)) {
    throw Error(
        fmt::format("the plugin {} is a folder. Name the .so file in it, or put the folder in FOODWEB_PLUGIN_PATH.",
                    file.string()));
  }
  if (!fs::is_regular_file(file)) throw Error(fmt::format("the plugin {} is not there, or is no file", file.string()));
  const fs::path path = fs::canonical(file);
  if (loaded_.insert(path).second) admit(registry_of(path, file.string()), file.string());
}

void Catalog::admit(const Registry& registry, const std::string& file) {
  // By kind and name, with whoever has it.
  std::map<std::pair<std::string, std::string>, std::string> taken;
  for (const ResponseDefinition& response : built_in_responses()) taken[{"response", response.name}] = "foodweb itself";
  for (const auto& [name, owner] : response_files_) taken[{"response", name}] = owner;
  for (const OfferedScheme& scheme : schemes_) taken[{"scheme", scheme.name}] = scheme.file;
  const auto claim = [&](const std::string& kind, const std::string& name, bool has_function) {
    if (name.empty() || !has_function) {
      throw Error(fmt::format("the plugin {} offers a {} without {}", file, kind,
                              name.empty() ? "a name" : "a function to call"));
    }
    if (const auto [owner, is_new] = taken.try_emplace({kind, name}, file); !is_new) {
      throw Error(fmt::format("the plugin {} offers a {} called '{}', but {} already has one of that name. Rename it.",
                              file, kind, name, owner->second));
    }
  };
  for (const Scheme& scheme : registry.schemes) claim("scheme", scheme.name, scheme.run != nullptr);
  for (const Response& response : registry.responses) claim("response", response.name, response.flux != nullptr);
  if (registry.schemes.empty() && registry.responses.empty()) {
    throw Error(fmt::format("the plugin {} offers no scheme and no response", file));
  }

  for (const Scheme& scheme : registry.schemes) schemes_.push_back({scheme, file});
  for (const Response& response : registry.responses) {
    responses_.push_back(define_response(response, file));
    response_files_[response.name] = file;
  }
}

const OfferedScheme* Catalog::find_scheme(const std::string& name) const {
  const auto found = std::ranges::find(schemes_, name, &Scheme::name);
  return found == schemes_.end() ? nullptr : &*found;
}

Names Catalog::scheme_names() const {
  Names names;
  for (const Scheme& scheme : schemes_) names.push_back(scheme.name);
  return names;
}

}  // namespace foodweb
