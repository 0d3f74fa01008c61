// For C++ programs that use foodweb as a library. Link to foodweb::foodweb.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "foodweb/error.hpp"

namespace foodweb {

/// The same as the runner's options of these names. What is not given comes from the model file.
struct Settings {
  std::string scenario;
  std::vector<std::string> set;  // "x=1"
  std::vector<std::string> without;
  std::string scheme;
  std::map<std::string, std::string> options;
  std::optional<std::int64_t> steps, burn_in, replicates;
  std::optional<std::uint64_t> seed;
  unsigned threads = 0;  // 0: all cores
  std::vector<std::filesystem::path> plugins;
};

struct Decomposition {
  struct Estimate {
    std::string species;
    std::string term;
    double mean = 0;
    double sd = 0;
    double se = 0;
    std::int64_t replicates = 0;
  };
  std::vector<Estimate> estimates;
  std::vector<std::string> warnings;
};

/// Loads a model and runs a scheme on it. Throws Error for a bad model or setting, and std::runtime_error if any
/// replicate fails.
Decomposition decompose(const std::filesystem::path& model, const Settings& settings = {});

}  // namespace foodweb
