// Calls a scheme on a batch.
#pragma once

#include "framework/experiments/compiled_web.hpp"
#include "framework/host/catalog.hpp"
#include "framework/tasks/task_result.hpp"

namespace foodweb {

using OptionValues = std::map<std::string, std::string>;

/// Calls a scheme for one batch. Whatever a plugin throws comes out with the plugin's name.
TaskResult call_scheme(const OfferedScheme& scheme, const OptionValues& options, const CompiledWeb& compiled,
                       Cases cases, std::optional<std::size_t> invader);

/// What a term means; nothing if the scheme does not declare it.
std::optional<TermInfo> describe_term(const Scheme& scheme, const std::string& term);

/// Whether a term keeps its row when it has no value: `total`, its parts, and those that the scheme says.
bool is_always_shown(const Scheme& scheme, const std::string& term);

/// Throws Error, with the line to add, if the guild is empty.
std::vector<std::size_t> require_guild(const CompiledWeb& compiled);

}  // namespace foodweb
