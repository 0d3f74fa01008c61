#include "framework/host/installation.hpp"

#include <dlfcn.h>

namespace foodweb {
namespace {

std::filesystem::path find_library_folder() {
  static const char anchor = 0;
  Dl_info info{};
  dladdr(&anchor, &info);
  std::error_code ignored;
  return std::filesystem::weakly_canonical(info.dli_fname, ignored).parent_path();
}

/// Found while the library loads: the loader's name for it may be relative, and the program may change its folder.
const std::filesystem::path library_folder = find_library_folder();

}  // namespace

std::filesystem::path installed_plugins() { return library_folder / "foodweb"; }

std::filesystem::path installed_models() {
  const std::filesystem::path beside_build = library_folder.parent_path() / "share/foodweb/models";
  return is_directory(beside_build) ? beside_build : (library_folder / FOODWEB_LIBRARY_TO_MODELS).lexically_normal();
}

std::filesystem::path locate_model(const std::string& name) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(name, ignored) || name.find('/') != std::string::npos) return name;
  std::string file = name.ends_with(".fw") ? name : name + ".fw";
  if (std::filesystem::exists(file, ignored)) return file;
  return std::filesystem::exists(installed_models() / file, ignored) ? installed_models() / file
                                                                     : std::filesystem::path(name);
}

const char* version() { return FOODWEB_VERSION; }

}  // namespace foodweb
