// The schemes and responses of all loaded plugins.
#pragma once

#include <deque>
#include <filesystem>
#include <set>

#include "dsl/responses.hpp"
#include "foodweb/plugin.hpp"

namespace foodweb {

struct OfferedScheme : Scheme {
  std::string file;  // the plugin; empty for the framework's own
};

/// Plugins stay loaded until the process ends.
class Catalog {
 public:
  Catalog() = default;
  /// Loads the installed plugins, those on FOODWEB_PLUGIN_PATH, and `files`. Throws Error if any is refused.
  explicit Catalog(const std::vector<std::filesystem::path>& files);

  [[nodiscard]] const std::deque<OfferedScheme>& schemes() const { return schemes_; }
  [[nodiscard]] const std::vector<ResponseDefinition>& responses() const { return responses_; }
  [[nodiscard]] const std::string& file_of_response(const std::string& name) const { return response_files_.at(name); }

  [[nodiscard]] const OfferedScheme* find_scheme(const std::string& name) const;
  [[nodiscard]] Names scheme_names() const;
  /// The entries of FOODWEB_PLUGIN_PATH that are not there.
  [[nodiscard]] const Names& missing_entries() const { return missing_entries_; }

 private:
  void load_folder(const std::filesystem::path& folder);
  void load(const std::filesystem::path& file);
  void admit(const Registry& registry, const std::string& file);

  std::set<std::filesystem::path> loaded_;
  Names missing_entries_;
  std::deque<OfferedScheme> schemes_;
  std::vector<ResponseDefinition> responses_;
  std::map<std::string, std::string> response_files_;
};

}  // namespace foodweb
