#include "framework/solvers/rosenbrock.hpp"

#include <algorithm>

#include "framework/algebra/derivative.hpp"
#include "framework/algebra/rewrite.hpp"

namespace foodweb {
namespace {

// Rodas5P (Steinebach 2023). Stage s solves (1 / (gamma h) - J) k_s = f(t + c_s h, y + sum of a_sj k_j) + sum of
// C_sj k_j / h + d_s h df/dt. The last three stages each start from the one before plus its k, and the last k is the
// error.
namespace rodas {
constexpr std::size_t stages = 8;
constexpr std::size_t weighted_stages = 6;
constexpr double gamma = 0.21193756319429014;
constexpr std::array<double, stages> c{
    0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1};
constexpr std::array<double, stages> d{gamma, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734,
                                       2.325825639765069};
constexpr std::array<std::array<double, stages>, weighted_stages> a{{
    {},
    {3},
    {2.849394379747939, 0.45842242204463923},
    {-6.954028509809101, 2.489845061869568, -10.358996098473584},
    {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
    {-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946},
}};
constexpr std::array<std::array<double, stages>, stages> couplings{{
    {},
    {-14.155112264123755},
    {-17.97296035885952, -2.859693295451294},
    {147.12150275711716, -1.41221402718213, 71.68940251302358},
    {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
    {24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471},
    {30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623,
     -28.087943162872662},
    {37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047, -40.06618937091002,
     -54.66780262877968, -9.48861652309627},
}};
}  // namespace rodas

using Column = std::vector<Expr>;

/// Gaussian elimination on the formulas, so that the zeros cost nothing. It does not pivot: a pivot too near zero gives
/// a large error, and the shorter step that follows makes the diagonal dominant.
class Elimination {
 public:
  explicit Elimination(std::vector<Column> rows) : rows_(std::move(rows)) {
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      rows_[k][k] = 1 / rows_[k][k];
      for (std::size_t i = k + 1; i < rows_.size(); ++i) {
        rows_[i][k] = -rows_[i][k] * rows_[k][k];
        for (std::size_t j = k + 1; j < rows_.size(); ++j)
          rows_[i][j] = multiply_add(rows_[i][k], rows_[k][j], rows_[i][j]);
      }
    }
  }

  [[nodiscard]] Column solve(Column x) const {
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) x[i] = multiply_add(rows_[i][k], x[k], x[i]);
    }
    for (std::size_t i = x.size(); i-- > 0;) {
      for (std::size_t j = i + 1; j < x.size(); ++j) x[i] = multiply_add(-rows_[i][j], x[j], x[i]);
      x[i] = x[i] * rows_[i][i];
    }
    return x;
  }

 private:
  std::vector<Column> rows_;  // the negated multipliers below the diagonal, and the pivots' inverses on it
};

Elimination newton_matrix(const SegmentedOde& ode, Expr diagonal) {
  std::vector<Column> rows(ode.variables.size());
  for (std::size_t column = 0; column < rows.size(); ++column) {
    Fold<Expr> derivative = differentiator(ode.variables[column].slot.index());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const Expr slope = derivative(ode.variables[row].rate);
      rows[row].push_back(row == column ? diagonal - slope : -slope);
    }
  }
  return Elimination(std::move(rows));
}

Routine implicit_attempt(const SegmentedOde& ode, const StepControl& control) {
  Graph& graph = ode.elapsed.graph();
  const Expr size = control.trial_size();
  const Expr inverse_size = 1 / size;
  const Elimination matrix = newton_matrix(ode, inverse_size * (1 / rodas::gamma));
  Fold<Expr> by_time = differentiator(ode.elapsed.index());
  StepControl::Attempt attempt{.size = size};
  for (const Ode::Variable& variable : ode.variables) attempt.before.push_back(variable.slot);
  const auto at = [&](const Column& values, Expr time) {
    std::map<std::size_t, Expr> moved{{ode.elapsed.index(), time}};
    for (std::size_t v = 0; v < values.size(); ++v) moved[attempt.before[v].index()] = values[v];
    return substitution(graph, [&graph, moved](std::size_t slot) {
      return moved.contains(slot) ? moved.at(slot) : graph.symbol(slot);
    });
  };

  std::vector<Column> increments;
  const auto weighted = [&](const std::array<double, rodas::stages>& weights, std::size_t v, Expr total) {
    for (std::size_t j = 0; j < increments.size(); ++j)
      total = multiply_add(graph.constant(weights.at(j)), increments[j][v], total);
    return total;
  };
  Column& values = attempt.after = attempt.before;
  for (std::size_t stage = 0; stage < rodas::stages; ++stage) {
    Fold<Expr> here = at(values, ode.elapsed + rodas::c.at(stage) * size);
    Column right_side;
    for (std::size_t v = 0; v < values.size(); ++v) {
      const Expr rate =
          multiply_add(rodas::d.at(stage) * size, by_time(ode.variables[v].rate), here(ode.variables[v].rate));
      right_side.push_back(
          multiply_add(weighted(rodas::couplings.at(stage), v, graph.constant(0)), inverse_size, rate));
    }
    increments.push_back(matrix.solve(std::move(right_side)));
    for (std::size_t v = 0; v < values.size(); ++v) {
      values[v] = stage + 1 < rodas::weighted_stages ? weighted(rodas::a.at(stage + 1), v, attempt.before[v])
                                                     : values[v] + increments.back()[v];
    }
  }

  for (std::size_t v = 0; v < values.size(); ++v) {
    if (!ode.variables[v].floor.empty())
      attempt.scaled_errors.push_back(increments.back()[v] / control.error_scale(attempt, v));
  }
  if (!ode.stop.distance.empty()) attempt.stop_distance = at(values, ode.elapsed + size)(ode.stop.distance);
  auto [accepted, routine] = control.judge(attempt);
  for (std::size_t v = 0; v < values.size(); ++v)
    routine.set(attempt.before[v], blend(accepted, values[v], attempt.before[v]));
  return routine;
}

}  // namespace

bool suits_rosenbrock(const SegmentedOde& ode) {
  constexpr std::ptrdiff_t most_read = 20;
  constexpr std::size_t most_variables = 60;
  return ode.variables.size() <= most_variables &&
         std::ranges::count(ode.variables, false, &Ode::Variable::is_integral) <= most_read;
}

Rosenbrock::Rosenbrock(const SegmentedOde& ode, const StepSlots& progress) {
  Fold<Expr> copy = substitution(graph_, [&](std::size_t slot) { return graph_.symbol(slot); });
  SegmentedOde own = ode;
  own.for_each_expression([&](Expr& expression) { expression = copy(expression); });
  StepSlots own_progress = progress;
  for (Expr* slot : {&own_progress.budget, &own_progress.step_size, &own_progress.start_time}) *slot = copy(*slot);
  const StepControl control(own, own_progress);
  const auto code =
      compile_lanes({fuse({control.open_segment(), control.note_start()}), implicit_attempt(own, control)});
  method_ = {{code[0]}, {code[1]}, ode.has_segments()};
}

}  // namespace foodweb
