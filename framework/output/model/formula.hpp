// Turns the expressions of one web into text, LaTeX or R.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "dsl/text/vector_of.hpp"
#include "framework/output/model/r_names.hpp"
#include "framework/output/output.hpp"

namespace foodweb::output {

/// In LaTeX, marks where a long formula may go on in another line.
inline constexpr char soft_break = '\1';

class FormulaPrinter {
 public:
  FormulaPrinter(const Web& web, Notation notation);
  /// Prints R, with all digits and in the graph's order of operations. `names` learns the tables and functions used.
  FormulaPrinter(const Web& web, RNames& names) : web_(web), latex_(false), r_(&names) {}

  /// Gives a name to each large part that the formulas repeat, so that their length stays in proportion to the graph.
  /// Returns those parts, each after the ones that it uses.
  std::vector<Expr> abbreviate(const std::vector<Expr>& formulas);
  [[nodiscard]] bool abbreviated(Expr expression) const { return abbreviations_.contains(expression.id()); }
  /// For printing without `abbreviate`: after so many operands the rest is "...".
  void limit(std::size_t operands) { budget_ = operands; }

  [[nodiscard]] std::string print(Expr expression) { return operand(expression); }
  /// The same, but what an abbreviation stands for in place of its name.
  [[nodiscard]] std::string spell_out(Expr expression);
  [[nodiscard]] std::string name(QuantityId quantity) const;
  /// Fifteen digits hide the rounding of folded constants, such as 0.98 * 0.7.
  [[nodiscard]] std::string number(double value, int digits = 15) const;
  [[nodiscard]] std::string call(const std::string& function, const std::vector<std::string>& arguments) const;

 private:
  /// How tightly a formula holds together, loosest first.
  enum class Binding { choice, either, both, negation, comparison, sum, remainder, product, fraction, power, atom };
  struct Formula {
    std::string text;
    Binding binding = Binding::atom;
    bool negative = false;  // a minus sign belongs in front of the text
  };

  [[nodiscard]] std::vector<Expr> operands(Expr expression) const;
  [[nodiscard]] std::string enclose(const std::string& text) const;
  /// With its sign, and in parentheses if it binds less tightly than `least`.
  [[nodiscard]] std::string fit(const Formula& formula, Binding least) const;
  std::string operand(Expr expression, Binding least = Binding::choice) { return fit(visit(expression), least); }

  [[nodiscard]] Formula negated(const Formula& formula) const;
  Formula visit(Expr expression);
  Formula expand(Expr expression);
  [[nodiscard]] Formula constant(double value, int precision = 15) const;
  Formula symbol(Expr expression);
  Formula sum(Expr expression);
  Formula product(Expr expression);
  [[nodiscard]] std::vector<Expr> factors(Expr expression) const;
  Formula power(Expr expression);
  Formula relation(Expr expression);
  Formula choice(Expr expression);
  Formula function(Expr expression);
  [[nodiscard]] std::string list(const std::vector<double>& values) const;

  const Web& web_;
  bool latex_;
  RNames* r_ = nullptr;
  std::vector<std::string> latex_names_;
  std::map<std::uint32_t, std::string> abbreviations_;  // by node
  std::size_t budget_ = SIZE_MAX;
};

/// The argument of `interpolate`, if that is what the expression came from.
std::optional<Expr> interpolated(Expr expression);
/// Minus the argument of `logistic`, if that is what the expression came from.
std::optional<Expr> logistic_exponent(Expr expression);

}  // namespace foodweb::output
