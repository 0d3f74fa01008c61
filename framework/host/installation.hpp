// Where the plugins and the shipped models are.
#pragma once

#include <filesystem>
#include <string>

namespace foodweb {

/// Found from where this library lies, so that an installation can be moved. The build folder has the same layout.
std::filesystem::path installed_plugins();
std::filesystem::path installed_models();

/// The file itself, or else the shipped model of that bare name.
std::filesystem::path locate_model(const std::string& name);

const char* version();

}  // namespace foodweb
