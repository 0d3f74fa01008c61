#include "framework/jit/pattern_results.hpp"

#include <algorithm>

namespace foodweb {
namespace {

/// Larger patterns store less, but are more various, and each must be compiled.
constexpr std::uint32_t most_operations_in_pattern = 9;
constexpr std::size_t fewest_terms_to_reduce = 5;
/// A solver's weighted sums are shorter than this, and alike for all variables.
constexpr std::size_t fewest_fused_terms_to_reduce = 9;
constexpr std::uint32_t no_result = std::numeric_limits<std::uint32_t>::max();

/// The reduction whose chain an operation can be a link of; Op::constant if there is none.
Op reduction_of(Op op) {
  if (op == Op::add || op == Op::subtract || op == Op::multiply_add) return Op::add;
  return op == Op::logical_and || op == Op::logical_or || op == Op::min || op == Op::max ? op : Op::constant;
}

struct ChainTerm {
  Expr value;
  Expr second_factor;  // may be empty
  double coefficient = 1;
};

class Cutter {
 public:
  Cutter(const std::vector<Expr>& roots, Patterns& patterns)
      : graph_(roots[0].graph()), patterns_(patterns), nodes_(std::ranges::max(roots, {}, &Expr::id).id() + 1) {
    // A root is stored, as a node with two uses is.
    for (const Expr root : roots) nodes_[root.id()].uses += 2;
    count_uses();
    for (std::uint32_t id = 0; id < nodes_.size(); ++id) {
      if (nodes_[id].uses > 0 && !nodes_[id].is_link && arity(Expr(graph_, id).op()) > 0) place({graph_, id});
    }
    for (const Expr root : roots)
      cut.of_roots.push_back(arity(root.op()) > 0 ? nodes_[root.id()].result : add_tree(root));
  }

  PatternResults cut;

 private:
  struct Node {
    std::uint32_t uses = 0;
    std::uint32_t result = no_result;
    std::uint32_t operations = 0;  // in the tree under it, down to what is stored
    bool is_link = false;          // of a long chain, and not its last
  };
  /// The operands of one entry, as its formula is made.
  struct Entry {
    std::vector<Expr> leaves;
    std::vector<Operand> rows;
    std::vector<double> numbers;
  };

  void count_uses() {
    for (auto id = static_cast<std::uint32_t>(nodes_.size()); id-- > 0;) {
      const Expr node(graph_, id);
      for (int k = 0; k < arity(node.op()) && nodes_[id].uses > 0; ++k) ++nodes_[node.argument(k).id()].uses;
    }
    for (auto id = static_cast<std::uint32_t>(nodes_.size()); id-- > 0;) {
      const Expr node(graph_, id);
      if (nodes_[id].uses > 0 && !nodes_[id].is_link && reduction_of(node.op()) != Op::constant) find_chain(node);
    }
  }

  void find_chain(Expr last) {
    std::vector<ChainTerm> terms;
    std::vector<Expr> links;
    bool is_fused = false;
    for (std::vector<ChainTerm> pending{{last}}; !pending.empty();) {
      const ChainTerm term = pending.back();
      pending.pop_back();
      const Expr node = term.value;
      const bool is_link = reduction_of(node.op()) == reduction_of(last.op()) && nodes_[node.id()].uses == 1;
      if (!term.second_factor.empty() || !(is_link || node.same(last))) {
        terms.push_back(term);
        continue;
      }
      links.push_back(node);
      if (node.op() == Op::multiply_add) {
        is_fused = true;
        pending.push_back({node.argument(0), node.argument(1), term.coefficient});
        pending.push_back({node.argument(2), {}, term.coefficient});
      } else {
        pending.push_back({node.argument(1), {}, node.op() == Op::subtract ? -term.coefficient : term.coefficient});
        pending.push_back({node.argument(0), {}, term.coefficient});
      }
    }
    if (terms.size() < (is_fused ? fewest_fused_terms_to_reduce : fewest_terms_to_reduce)) return;
    for (const Expr link : links) nodes_[link.id()].is_link = !link.same(last);
    chains_[last.id()] = std::move(terms);
  }

  void place(Expr node) {
    Node& own = nodes_[node.id()];
    if (const auto chain = chains_.find(node.id()); chain != chains_.end()) {
      own.result = add_reduction(reduction_of(node.op()), chain->second);
      return;
    }
    own.operations = 1;
    for (int k = 0; k < arity(node.op()); ++k) own.operations += nodes_[node.argument(k).id()].operations;
    if (own.uses == 1 && own.operations < most_operations_in_pattern) return;
    own.result = add_tree(node);
    own.operations = 0;
  }

  Expr formula_of(Expr node, Entry& entry) {
    Graph& graph = patterns_.graph;
    if (const auto value = node.constant()) {
      if (*value == 0 || *value == 1) return graph.constant(*value);
      entry.numbers.push_back(*value);
      return graph.symbol(2 * entry.numbers.size() - 1);
    }
    const std::uint32_t result = nodes_[node.id()].result;
    if (node.op() == Op::symbol || result != no_result) {
      const auto known = std::ranges::find(entry.leaves, node.id(), &Expr::id);
      const auto position = static_cast<std::size_t>(known - entry.leaves.begin());
      if (known == entry.leaves.end()) {
        entry.leaves.push_back(node);
        entry.rows.push_back(result == no_result ? Operand{true, node.index()} : Operand{false, result});
      }
      return graph.symbol(2 * position);
    }
    std::array<Expr, 3> arguments{formula_of(node.argument(0), entry)};
    if (node.op() == Op::rank || node.op() == Op::element)
      return graph.look_up(node.op(), graph.add_table(graph_.table(node.index())), arguments[0]);
    // These powers need no call.
    const auto exponent = node.op() == Op::power ? node.argument(1).constant() : std::nullopt;
    if (exponent && (*exponent == 0.5 || *exponent == std::floor(*exponent))) return power(arguments[0], *exponent);
    for (int k = 1; k < arity(node.op()); ++k)
      arguments.at(static_cast<std::size_t>(k)) = formula_of(node.argument(k), entry);
    return graph.apply(node.op(), arguments[0], arguments[1], arguments[2]);
  }

  std::uint32_t add(PatternResult result) {
    cut.results.push_back(std::move(result));
    return static_cast<std::uint32_t>(cut.results.size() - 1);
  }

  std::uint32_t add_tree(Expr node) {
    Entry entry;
    const Expr formula = formula_of(node, entry);
    const std::size_t pattern = patterns_.find_or_add({formula, Op::constant, entry.rows.size(), entry.numbers.size()});
    return add({pattern, 1, std::move(entry.rows), std::move(entry.numbers)});
  }

  /// So that x, -x and 2 x are terms of one pattern.
  [[nodiscard]] ChainTerm with_coefficient_apart(ChainTerm term) const {
    const Expr value = term.value;
    if (!term.second_factor.empty() || value.op() != Op::multiply || nodes_[value.id()].result != no_result)
      return term;
    for (const int side : {0, 1}) {
      if (const auto number = value.argument(side).constant())
        return {value.argument(1 - side), {}, term.coefficient * *number};
    }
    return term;
  }

  std::uint32_t add_reduction(Op reduction, const std::vector<ChainTerm>& terms) {
    std::map<std::uint32_t, std::size_t> positions;
    std::vector<std::pair<Expr, std::vector<Entry>>> alike;  // each entry's last number is its coefficient
    for (const ChainTerm& written : terms) {
      const ChainTerm term = reduction == Op::add ? with_coefficient_apart(written) : written;
      Entry entry;
      Expr formula = formula_of(term.value, entry);
      if (!term.second_factor.empty()) formula = formula * formula_of(term.second_factor, entry);
      entry.numbers.push_back(term.coefficient);
      const auto [position, is_new] = positions.try_emplace(formula.id(), alike.size());
      if (is_new) alike.push_back({formula, {}});
      alike[position->second].second.push_back(std::move(entry));
    }
    std::vector<Entry> parts;
    for (const auto& [formula, entries] : alike)
      parts.push_back({{}, {{false, add_entries(reduction, formula, entries)}}, {1}});
    return parts.size() == 1 ? parts[0].rows[0].index : add_entries(reduction, patterns_.graph.symbol(0), parts);
  }

  std::uint32_t add_entries(Op reduction, Expr formula, const std::vector<Entry>& entries) {
    const bool is_weighted = std::ranges::any_of(entries, [](const Entry& one) { return one.numbers.back() != 1; });
    const std::size_t numbers = entries[0].numbers.size() - (is_weighted ? 0 : 1);
    if (is_weighted) formula = patterns_.graph.symbol(2 * numbers - 1) * formula;
    PatternResult result{patterns_.find_or_add({formula, reduction, entries[0].rows.size(), numbers}), entries.size()};
    for (const Entry& entry : entries) {
      result.rows.insert(result.rows.end(), entry.rows.begin(), entry.rows.end());
      std::copy_n(entry.numbers.begin(), numbers, std::back_inserter(result.numbers));
    }
    return add(std::move(result));
  }

  Graph& graph_;
  Patterns& patterns_;
  std::vector<Node> nodes_;
  std::unordered_map<std::uint32_t, std::vector<ChainTerm>> chains_;  // by their last link
};

}  // namespace

PatternResults cut_into_patterns(const std::vector<Expr>& roots, Patterns& patterns) {
  return roots.empty() ? PatternResults{} : std::move(Cutter(roots, patterns).cut);
}

PatternResult copy_of(Operand operand, Patterns& patterns) {
  return {patterns.find_or_add({patterns.graph.symbol(0), Op::constant, 1}), 1, {operand}};
}

}  // namespace foodweb
