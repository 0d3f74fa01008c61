#pragma once

#include <set>

#include "dsl/web.hpp"

namespace foodweb {

/// The web as it is printed and drawn when some species are removed: they stay at zero, and leave the equations, links,
/// channels and guild.
Web as_shown(Web web, const std::set<std::size_t>& removed);

}  // namespace foodweb
