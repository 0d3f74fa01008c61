// One number for each replicate of a batch. Arithmetic works element by element, as on a vector in R.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <vector>

namespace foodweb {

class Values {
 public:
  Values() = default;
  Values(std::size_t size, double value) : values_(size, value) {}

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  double& operator[](std::size_t replicate) { return values_.at(replicate); }
  double operator[](std::size_t replicate) const { return values_.at(replicate); }
  [[nodiscard]] auto begin() const { return values_.begin(); }
  [[nodiscard]] auto end() const { return values_.end(); }

  /// `function` of each element: `x.map([](double v) { return std::log(v); })`.
  template <class Function>
  [[nodiscard]] Values map(Function function) const {
    Values result = *this;
    for (double& value : result.values_) value = function(value);
    return result;
  }

  Values& operator+=(const Values& other) { return combine(other, std::plus()); }
  Values& operator-=(const Values& other) { return combine(other, std::minus()); }
  Values& operator*=(const Values& other) { return combine(other, std::multiplies()); }
  Values& operator/=(const Values& other) { return combine(other, std::divides()); }

  // clang-format off
  friend Values operator+(Values a, const Values& b) { a += b; return a; }
  friend Values operator-(Values a, const Values& b) { a -= b; return a; }
  friend Values operator*(Values a, const Values& b) { a *= b; return a; }
  friend Values operator/(Values a, const Values& b) { a /= b; return a; }
  friend Values operator+(const Values& a, double b) { return a + Values(a.size(), b); }
  friend Values operator-(const Values& a, double b) { return a - Values(a.size(), b); }
  friend Values operator*(const Values& a, double b) { return a * Values(a.size(), b); }
  friend Values operator/(const Values& a, double b) { return a / Values(a.size(), b); }
  friend Values operator+(double a, const Values& b) { return Values(b.size(), a) + b; }
  friend Values operator-(double a, const Values& b) { return Values(b.size(), a) - b; }
  friend Values operator*(double a, const Values& b) { return Values(b.size(), a) * b; }
  friend Values operator/(double a, const Values& b) { return Values(b.size(), a) / b; }
  friend Values operator-(const Values& a) { return 0.0 - a; }
  // clang-format on

 private:
  template <class Operation>
  Values& combine(const Values& other, Operation operation) {
    if (other.size() != size()) throw std::length_error("arithmetic on Values of different sizes");
    for (std::size_t k = 0; k < size(); ++k) values_[k] = operation(values_[k], other.values_[k]);
    return *this;
  }

  std::vector<double> values_;
};

}  // namespace foodweb
