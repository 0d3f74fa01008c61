// Speed yardsticks: the diamond web's environment-predator decomposition, written by hand for this one web.
//
//   yardstick cvode 20     CVODE restarted at each step: what a C++ programmer would write
//   yardstick simd 512     Dormand-Prince 5(4) over replicates in vector lanes: near this machine's limit
//
// The work is that of models/diamond.fw, on one thread at relative tolerance 1e-6.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "framework/solvers/sundials_versions.hpp"

constexpr int steps = 5000, burn_in = 2500;
constexpr double sd = 0.55 * 0.55, tolerance = 1e-6;

// The state is R, the resident, P, and the invader's log growth since the step began.
template <class T>
using State = std::array<T, 4>;
template <class T>
struct Setting {
  int invader;
  T mortality[2];
};

template <class T>
inline State<T> derivative(const State<T>& y, const Setting<T>& s) {
  constexpr double uptake[] = {0.8036, 0.686}, half[] = {0.16129, 0.9}, preference[] = {0.92, 0.08};
  const int i = s.invader, r = 1 - i;
  const T food = preference[r] * y[1], attack = 0.4 * y[2] / (food + 0.5);
  const T feeding = uptake[r] * y[0] / (y[0] + half[r]);
  return {y[0] * (1 - y[0]) - feeding * y[1], y[1] * (feeding - s.mortality[r]) - attack * food,
          attack * food - 0.08 * y[2], uptake[i] * y[0] / (y[0] + half[i]) - s.mortality[i] - preference[i] * attack};
}

class Cvode {
 public:
  using Value = double;
  static constexpr int lanes = 1;
  static double& lane(Value& v, int) { return v; }

  Cvode() {
    context_ = foodweb::silent_sundials_context();
    y_ = N_VNew_Serial(4, context_);
    N_Vector absolute = N_VClone(y_);
    N_VConst(1, y_);
    N_VConst(1e-30, absolute);
    NV_Ith_S(absolute, 3) = tolerance;
    memory_ = CVodeCreate(CV_ADAMS, context_);
    CVodeInit(memory_, right_side, 0, y_);
    CVodeSVtolerances(memory_, tolerance, absolute);
    CVodeSetNonlinearSolver(memory_, SUNNonlinSol_FixedPoint(y_, 0, context_));
  }
  void advance(State<double>& y, Setting<double>& s) {
    std::copy(y.begin(), y.end(), NV_DATA_S(y_));
    CVodeSetUserData(memory_, &s);
    CVodeReInit(memory_, 0, y_);
    double t = 0;
    if (CVode(memory_, 1, y_, &t, CV_NORMAL) < 0) std::abort();
    std::copy_n(NV_DATA_S(y_), 4, y.begin());
  }

 private:
  static int right_side(double, N_Vector y, N_Vector out, void* s) {
    const double* v = NV_DATA_S(y);
    std::ranges::copy(derivative<double>({v[0], v[1], v[2], v[3]}, *static_cast<Setting<double>*>(s)), NV_DATA_S(out));
    return 0;
  }
  SUNContext context_{};
  N_Vector y_{};
  void* memory_{};
};

class Simd {
 public:
  static constexpr int lanes = 8;
  using Value [[gnu::vector_size(8 * lanes)]] = double;
  static double& lane(Value& v, int k) { return reinterpret_cast<double*>(&v)[k]; }

  void advance(State<Value>& y, Setting<Value>& s) {
    static constexpr double a[6][6] = {{1. / 5},
                                       {3. / 40, 9. / 40},
                                       {44. / 45, -56. / 15, 32. / 9},
                                       {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
                                       {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
                                       {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84}};
    static constexpr double e[7] = {71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40};
    Value left = Value{} + 1;
    State<Value> k[7] = {derivative(y, s)};
    for (bool more = true; more;) {
      const Value h = step_ < left ? step_ : left;
      State<Value> next;
#pragma GCC unroll 6
      for (int stage = 0; stage < 6; ++stage) {
        for (int v = 0; v < 4; ++v) {
          Value sum = a[stage][0] * k[0][v];
          for (int j = 1; j <= stage; ++j) sum += a[stage][j] * k[j][v];
          next[v] = y[v] + h * sum;
        }
        k[stage + 1] = derivative(next, s);
      }
      Value error{};
      for (int v = 0; v < 4; ++v) {
        Value sum{};
        for (int j = 0; j < 7; ++j) sum += e[j] * k[j][v];
        const Value scaled = h * sum / (v == 3 ? Value{} + tolerance : tolerance * y[v] + 1e-30);
        error += scaled * scaled / 4;
      }
      more = false;
      for (int l = 0; l < lanes; ++l) {
        if (left[l] == 0) continue;
        if (error[l] <= 1) {
          for (int v = 0; v < 4; ++v) y[v][l] = next[v][l], k[0][v][l] = k[6][v][l];
          left[l] -= h[l];
        }
        const double factor = error[l] > 1 ? 0.6 : error[l] < 0.01 ? 1.4 : error[l] > 0.3 ? 0.9 : 1.05;
        if (error[l] > 1 || h[l] == step_[l]) step_[l] = std::min(1.0, h[l] * factor);
        more |= left[l] > 0;
      }
    }
  }

 private:
  Value step_ = Value{} + 0.5;
};

// The invader's advantage over the resident, summed over the lanes. Records the predator's mean unless it is held.
template <class Solver, class T = typename Solver::Value>
double treatment(Solver& solver, int invader, const std::vector<std::array<T, 2>>& mortality, bool held, T& predator) {
  State<T> y = {T{} + 1, T{} + 1, T{} + 1, T{}};
  T growth{}, predator_sum{}, resident_start{};
  for (int t = 0; t < steps; ++t) {
    const auto& m = mortality[t % mortality.size()];
    Setting<T> setting{invader, {m[0], m[1]}};
    if (held) y[2] = predator;
    if (t == burn_in) resident_start = y[1], growth = predator_sum = T{};
    predator_sum += y[2];
    y[3] = T{};
    solver.advance(y, setting);
    growth += y[3];
  }
  if (!held) predator = predator_sum / (steps - burn_in);
  double sum = 0;
  for (int l = 0; l < Solver::lanes; ++l)
    sum += Solver::lane(growth, l) - std::log(Solver::lane(y[1], l) / Solver::lane(resident_start, l));
  return sum / (steps - burn_in);
}

template <class Solver>
void run(int replicates) {
  using T = typename Solver::Value;
  const auto start = std::chrono::steady_clock::now();
  Solver solver;
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal(0, sd);
  double sums[2][4] = {};
  int done = 0;
  for (; done < replicates; done += Solver::lanes) {
    std::vector<std::array<T, 2>> varying(steps), constant(1);
    for (int t = 0; t < steps; ++t)
      for (int j = 0; j < 2; ++j) {
        for (int l = 0; l < Solver::lanes; ++l)
          Solver::lane(varying[t][j], l) = (j ? 0.2 : 0.4) * std::exp(normal(random));
        if (t >= burn_in) constant[0][j] += varying[t][j] / (steps - burn_in);
      }
    for (int i = 0; i < 2; ++i) {
      T predator{}, unused{};
      sums[i][0] += treatment(solver, i, varying, false, predator);
      sums[i][1] += treatment(solver, i, constant, true, predator);
      sums[i][2] += treatment(solver, i, varying, true, predator);
      sums[i][3] += treatment(solver, i, constant, false, unused);
    }
  }
  for (const auto& s : sums)
    std::printf("total %.5f  delta_0 %.5f  delta_E %.5f  delta_P %.5f  delta_EP %.5f\n", s[0] / done, s[1] / done,
                (s[2] - s[1]) / done, (s[3] - s[1]) / done, (s[0] + s[1] - s[2] - s[3]) / done);
  const std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%.3f ms per replicate\n", elapsed.count() / done);
}

int main(int argc, char** argv) {
  if (argc != 3) return std::puts("usage: yardstick cvode|simd REPLICATES"), 2;
  std::string(argv[1]) == "cvode" ? run<Cvode>(std::stoi(argv[2])) : run<Simd>(std::stoi(argv[2]));
}
