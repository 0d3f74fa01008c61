// What a web's quantities and tables are called in its R script.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "dsl/web.hpp"

namespace foodweb::output {

/// "N" for `N[1]`, and for `N`.
std::string family_of(const Quantity& quantity);

/// The script takes and gives values under the model's own names. Inside its functions they are variables, which keep
/// those names where R allows it.
class RNames {
 public:
  /// An entry of the list `parameters`: one number, or a whole vector or matrix.
  struct Setting {
    std::string key;
    std::string variable;
    std::vector<QuantityId> members;  // row by row
    std::size_t columns = 0;          // of a matrix
  };

  explicit RNames(const Web& web);

  /// In a formula.
  [[nodiscard]] const std::string& of(QuantityId id) const { return in_formulas_[id]; }
  /// The variable for a state's rate, or for its value after the step.
  [[nodiscard]] const std::string& of_change(std::size_t state) const { return changes_[state]; }
  /// As `simulate` heads its column.
  [[nodiscard]] std::string column(QuantityId id) const;

  [[nodiscard]] const std::vector<Setting>& settings() const { return settings_; }
  /// Null for a parameter that follows from others or shapes the web.
  [[nodiscard]] const Setting* setting_of(QuantityId id) const;

  /// The variable that holds these numbers. If there is none yet, it gets the wanted name.
  std::string table(const std::vector<double>& values, const std::string& wanted = {});
  [[nodiscard]] const std::map<std::string, const std::vector<double>*>& tables() const { return tables_; }

  /// The functions that the formulas printed so far call.
  std::set<std::string> called;

 private:
  /// A variable that nothing else has, as like the wanted name as can be.
  std::string claim(const std::string& wanted);
  void find_settings();

  const Web& web_;
  std::set<std::string> taken_;
  std::vector<std::string> in_formulas_;
  std::vector<std::string> changes_;
  std::vector<Setting> settings_;
  std::map<QuantityId, std::size_t> setting_positions_;
  std::map<std::vector<double>, std::string> table_names_;
  std::map<std::string, const std::vector<double>*> tables_;
};

}  // namespace foodweb::output
