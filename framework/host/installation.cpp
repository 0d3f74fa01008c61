#include "framework/host/installation.hpp"

#include <dlfcn.h>

namespace foodweb {
namespace {

std::filesystem::path library_folder() {
  static const char anchor = 0;
  Dl_info info{};
  dladdr(&anchor, &info);
  return std::filesystem::weakly_canonical(info.dli_fname).parent_path();
}

}  // namespace

std::filesystem::path installed_plugins() { return library_folder() / "foodweb"; }

std::filesystem::path installed_models() {
  const std::filesystem::path beside_build = library_folder().parent_path() / "share/foodweb/models";
  return is_directory(beside_build) ? beside_build : (library_folder() / FOODWEB_LIBRARY_TO_MODELS).lexically_normal();
}

const char* version() { return FOODWEB_VERSION; }

}  // namespace foodweb
