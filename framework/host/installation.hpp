#pragma once

#include <filesystem>

namespace foodweb {

/// Found from where this library lies, so that an installation can be moved. The build folder has the same layout.
std::filesystem::path installed_plugins();
std::filesystem::path installed_models();

const char* version();

}  // namespace foodweb
