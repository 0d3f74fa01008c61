// Takes common factors out of sums, so that a link costs one addition or one multiply-add.
#pragma once

#include <boost/container/small_vector.hpp>
#include <map>

#include "dsl/expression/fold.hpp"

namespace foodweb {

/// The values change by rounding alone. Whatever reads no abundance, and whatever is compared or rounded, is left as
/// it is written.
class Factoring {
 public:
  /// `on_rewrite` hears of each operation and what stands for it.
  Factoring(std::function<bool(std::size_t symbol)> is_abundance, std::function<void(Expr, Expr)> on_rewrite);
  Factoring(const Factoring&) = delete;
  Factoring& operator=(const Factoring&) = delete;

  /// Expressions that share sums should come together.
  std::vector<Expr> operator()(const std::vector<Expr>& expressions);
  /// One of those expressions over `abundance`; empty unless that is a factor of it.
  Expr quotient(Expr expression, Expr abundance);

 private:
  /// A node's number, with the top bit set if it reads an abundance. So the factors that are constant within a step
  /// are multiplied first.
  using Factors = boost::container::small_vector<std::uint32_t, 4>;
  struct Product {
    double coefficient = 1;
    Factors factors;       // in rising order
    bool is_open = false;  // a sum that a longer one may take its terms from
    [[nodiscard]] bool moves() const;
  };
  struct KnownSum {
    std::vector<double> coefficients;
    Expr sum;
  };

  void count_uses(Expr root);
  Product rewrite(Expr node, const std::array<Product, 3>& arguments);
  Product rewrite_operation(Expr node, const std::array<Product, 3>& arguments);
  Product closed(Expr node, const Product& product);
  Product of_sum(Expr node);
  Expr add_up(std::vector<Product>& terms, double& coefficient);
  Product multiply(Product a, Product b);
  Expr expression_of(const Product& product);
  static Product single(Expr node, bool moves);

  Graph* graph_ = nullptr;
  std::function<bool(std::size_t)> is_abundance_;
  std::function<void(Expr, Expr)> on_rewrite_;
  std::vector<std::uint32_t> uses_;
  std::unordered_map<std::uint32_t, Product> closed_sums_;
  std::map<std::vector<std::uint32_t>, std::vector<KnownSum>> sums_;  // by their terms without the coefficients
  Fold<Product> product_;
};

}  // namespace foodweb
