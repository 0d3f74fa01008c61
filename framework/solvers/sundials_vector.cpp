#include "framework/solvers/sundials_vector.hpp"

#include <array>
#include <cmath>

namespace foodweb {
namespace {

std::size_t length_of(N_Vector vector) { return static_cast<std::size_t>(NV_LENGTH_S(vector)); }

/// The target may be one of the vectors that are read.
void set_each(N_Vector target, const auto& value_at) {
  double* out = data_of(target);
  const std::size_t size = length_of(target);
  for (std::size_t k = 0; k < size; ++k) out[k] = value_at(k);
}

/// In four parts, so that no addition waits for the one before.
double sum_each(N_Vector vector, const auto& value_at) {
  std::array<double, 4> parts{};
  const std::size_t size = length_of(vector);
  std::size_t k = 0;
  for (; k + parts.size() <= size; k += parts.size()) {
    for (std::size_t part = 0; part < parts.size(); ++part) parts[part] += value_at(k + part);
  }
  for (; k < size; ++k) parts[0] += value_at(k);
  return (parts[0] + parts[1]) + (parts[2] + parts[3]);
}

void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector out) {
  set_each(out, [=, first = data_of(x), second = data_of(y)](std::size_t k) { return a * first[k] + b * second[k]; });
}

void scale(double factor, N_Vector x, N_Vector out) {
  set_each(out, [=, values = data_of(x)](std::size_t k) { return factor * values[k]; });
}

double dot_product(N_Vector x, N_Vector y) {
  return sum_each(x, [first = data_of(x), second = data_of(y)](std::size_t k) { return first[k] * second[k]; });
}

double weighted_norm(N_Vector x, N_Vector weights) {
  const double squares = sum_each(x, [values = data_of(x), weight = data_of(weights)](std::size_t k) {
    return (values[k] * weight[k]) * (values[k] * weight[k]);
  });
  return std::sqrt(squares / static_cast<double>(length_of(x)));
}

}  // namespace

N_Vector new_sundials_vector(std::size_t size, SUNContext context) {
  N_Vector vector = N_VNew_Serial(static_cast<sunindextype>(size), context);
  if (vector == nullptr) return nullptr;
  N_Vector_Ops operations = vector->ops;
  operations->nvlinearsum = linear_sum;
  operations->nvscale = scale;
  operations->nvdotprod = dot_product;
  operations->nvwrmsnorm = weighted_norm;
  operations->nvconst = [](double value, N_Vector out) { set_each(out, [=](std::size_t) { return value; }); };
  operations->nvprod = [](N_Vector x, N_Vector y, N_Vector out) {
    set_each(out, [first = data_of(x), second = data_of(y)](std::size_t k) { return first[k] * second[k]; });
  };
  operations->nvdiv = [](N_Vector x, N_Vector y, N_Vector out) {
    set_each(out, [first = data_of(x), second = data_of(y)](std::size_t k) { return first[k] / second[k]; });
  };
  operations->nvlinearcombination = [](int count, double* factors, N_Vector* terms, N_Vector out) {
    scale(factors[0], terms[0], out);
    for (int k = 1; k < count; ++k) linear_sum(factors[k], terms[k], 1, out, out);
    return 0;
  };
  operations->nvscaleaddmulti = [](int count, double* factors, N_Vector x, N_Vector* added, N_Vector* out) {
    for (int k = 0; k < count; ++k) linear_sum(factors[k], x, 1, added[k], out[k]);
    return 0;
  };
  operations->nvscalevectorarray = [](int count, double* factors, N_Vector* x, N_Vector* out) {
    for (int k = 0; k < count; ++k) scale(factors[k], x[k], out[k]);
    return 0;
  };
  return vector;
}

}  // namespace foodweb
