#include "framework/host/plugin_response.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace foodweb {
namespace {

/// Passes a link's expressions to a plugin as formulas, and its formulas back as expressions.
class Translator {
 public:
  Formula input(Expr expression) {
    inputs_.push_back(expression);
    return Formula({"input", {}, static_cast<double>(inputs_.size() - 1)});
  }

  Expr expression(const Formula& formula) {
    static const std::map<std::string, Op> operations{
        {"+", Op::add},     {"-", Op::subtract}, {"*", Op::multiply}, {"/", Op::divide}, {"<", Op::less},
        {"^", Op::power},   {"min", Op::min},    {"max", Op::max},    {"exp", Op::exp},  {"log", Op::log},
        {"sqrt", Op::sqrt}, {"tanh", Op::tanh},  {"if", Op::select}};
    const Formula::Node& node = formula.node();
    if (node.operation == "number") return inputs_.front().graph().constant(node.value);
    if (node.operation == "input") return inputs_.at(static_cast<std::size_t>(node.value));
    if (const auto known = done_.find(&node); known != done_.end()) return known->second;
    const Op op = operations.at(node.operation);
    std::array<Expr, 3> arguments;
    for (std::size_t k = 0; k < static_cast<std::size_t>(arity(op)); ++k)
      arguments[k] = expression(node.arguments.at(k));
    return done_[&node] = apply(op, arguments[0], arguments[1], arguments[2]);
  }

 private:
  std::vector<Expr> inputs_;
  std::map<const Formula::Node*, Expr> done_;
};

std::vector<Expr> fluxes(const Response& response, Expr consumer, const std::vector<PreyInputs>& prey) {
  Translator translator;
  const Formula abundance = translator.input(consumer);
  std::vector<Response::Prey> all;
  for (const PreyInputs& one : prey) {
    all.push_back({translator.input(one.exposed), translator.input(one.preference), {}});
    for (const auto& [name, value] : one.arguments) all.back().arguments.emplace(name, translator.input(value));
  }
  // The translator knows formulas by their address, so all must live until the last is read.
  std::vector<Formula> formulas(all.size());
  std::vector<Expr> expressions(all.size());
  for (std::size_t j = 0; j < all.size(); ++j) {
    formulas[j] = response.flux(abundance, all[j], all);
    expressions[j] = translator.expression(formulas[j]);
  }
  return expressions;
}

}  // namespace

ResponseDefinition define_response(const Response& response, const std::string& file) {
  ResponseDefinition definition{.name = response.name, .help = response.help, .citation = response.citation};
  for (const Response::Argument& argument : response.arguments)
    definition.arguments.push_back({argument.name, argument.fallback});
  definition.fluxes = [response, file](Expr consumer, const std::vector<PreyInputs>& prey) {
    try {
      return fluxes(response, consumer, prey);
    } catch (...) {
      throw std::runtime_error(fmt::format("the plugin {} failed: {}", file, current_exception_text()));
    }
  };
  return definition;
}

}  // namespace foodweb
