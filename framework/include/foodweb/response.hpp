// A functional response, for `eats` statements. It builds a formula, which is compiled with the rest of the web.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace foodweb {

/// A formula of numbers and of the inputs that a response is given.
class Formula {
 public:
  /// For the host to read. An operation goes by its name in the language; a leaf is a "number" or an "input".
  struct Node {
    std::string operation;
    std::vector<Formula> arguments;
    double value = 0;
  };

  Formula(double number = 0) : Formula(Node{"number", {}, number}) {}
  explicit Formula(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}
  [[nodiscard]] const Node& node() const { return *node_; }

  // clang-format off
  friend Formula operator+(const Formula& a, const Formula& b) { return Formula({"+", {a, b}}); }
  friend Formula operator-(const Formula& a, const Formula& b) { return Formula({"-", {a, b}}); }
  friend Formula operator*(const Formula& a, const Formula& b) { return Formula({"*", {a, b}}); }
  friend Formula operator/(const Formula& a, const Formula& b) { return Formula({"/", {a, b}}); }
  friend Formula operator<(const Formula& a, const Formula& b) { return Formula({"<", {a, b}}); }
  friend Formula operator>(const Formula& a, const Formula& b) { return b < a; }
  friend Formula operator-(const Formula& a) { return 0 - a; }
  friend Formula pow(const Formula& a, const Formula& b) { return Formula({"^", {a, b}}); }
  friend Formula min(const Formula& a, const Formula& b) { return Formula({"min", {a, b}}); }
  friend Formula max(const Formula& a, const Formula& b) { return Formula({"max", {a, b}}); }
  friend Formula exp(const Formula& a) { return Formula({"exp", {a}}); }
  friend Formula log(const Formula& a) { return Formula({"log", {a}}); }
  friend Formula sqrt(const Formula& a) { return Formula({"sqrt", {a}}); }
  friend Formula tanh(const Formula& a) { return Formula({"tanh", {a}}); }
  friend Formula if_else(const Formula& test, const Formula& yes, const Formula& no) { return Formula({"if", {test, yes, no}}); }
  // clang-format on

 private:
  std::shared_ptr<const Node> node_;
};

struct Response {
  struct Argument {
    std::string name;
    std::optional<double> fallback;  // the value if the link gives none
  };
  /// One prey of an `eats` statement.
  struct Prey {
    Formula exposed;
    Formula preference;
    std::map<std::string, Formula> arguments;
  };

  std::string name;
  std::string help;
  std::string citation;
  /// Without `efficiency`, `exposed` and `preference`, which every response takes.
  std::vector<Argument> arguments;
  /// The flux from `prey`, which is one of `all`, to a consumer of the given abundance.
  std::function<Formula(const Formula& consumer, const Prey& prey, const std::vector<Prey>& all)> flux;
};

}  // namespace foodweb
