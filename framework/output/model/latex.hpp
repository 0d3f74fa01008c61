// Sets names and text in LaTeX.
#pragma once

#include <string>
#include <vector>

namespace foodweb::output {

/// A \text{...} in which every character stands for itself.
std::string latex_text(const std::string& text);

/// Names as a paper sets them: "sigma" and "σ" as Greek; "C1", "r_max", "N[2]" and "Plant.live" with subscripts.
/// Names that would look alike are left as they were typed.
std::vector<std::string> latex_names(const std::vector<std::string>& names);

/// Roughly how many characters wide a formula is once it is set.
std::size_t latex_width(const std::string& formula);

}  // namespace foodweb::output
