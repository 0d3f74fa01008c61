#pragma once

#include "framework/host/catalog.hpp"

namespace foodweb {

/// What `plugins` prints.
std::string list_plugins(const Catalog& catalog);

}  // namespace foodweb
