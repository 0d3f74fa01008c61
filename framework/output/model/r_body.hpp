// The statements with which an R function works out what its formulas need.
#pragma once

#include <set>

#include "framework/output/model/formula.hpp"

namespace foodweb::output {

/// Each variable is set once, after those that it needs.
class RBody {
 public:
  RBody(const Web& web, RNames& names, FormulaPrinter& printer) : web_(web), names_(names), printer_(printer) {}

  /// The formula in R. The statements will give its variables their values.
  std::string use(Expr formula);
  /// Sets the variable of each state's change.
  void add_equations();
  /// In paragraphs: what is read from the arguments, what is constant, what varies, and the equations. Each ends with
  /// an empty line.
  [[nodiscard]] std::string statements() const;

 private:
  void prepare(Expr formula);
  /// What a symbol stands for, if that is a formula.
  [[nodiscard]] Expr definition_of(Expr node) const;
  void define(QuantityId id);
  void define_data(const Quantity& quantity, const std::string& variable);
  void read(const std::string& argument, const std::string& variable, const std::string& key);
  std::string equation(std::size_t state);

  const Web& web_;
  RNames& names_;
  FormulaPrinter& printer_;
  std::map<std::uint32_t, bool> varies_;  // for each node that is prepared
  std::set<std::string> assigned_;
  std::map<std::string, std::vector<std::string>> reads_;  // by argument
  std::string constant_, varying_, equations_;
};

/// Whether the run sets abundances below a threshold to zero for good.
inline bool has_extinction(const Web& web) { return web.run.extinction.value_or(0) > 0; }

}  // namespace foodweb::output
