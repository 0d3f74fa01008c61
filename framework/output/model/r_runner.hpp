// The parts of an R script that do not hold the model's formulas: its runner, and the functions that R lacks.
#pragma once

#include <map>
#include <set>
#include <string>

namespace foodweb::output {

/// What decides the text of those parts.
struct RTemplateValues {
  /// A line that starts with "@a,b " is kept if all of a and b are among these, and "!a" asks that a is not.
  std::set<std::string> features;
  /// What each "<<name>>" stands for.
  std::map<std::string, std::string> blanks;
};

/// The comment on how to use the script.
std::string r_usage(const RTemplateValues& values);
/// `run_web`, and all that it and the formulas call.
std::string r_runner(const RTemplateValues& values);

}  // namespace foodweb::output
