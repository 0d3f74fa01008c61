#include "framework/solvers/cvode.hpp"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "framework/solvers/sundials_versions.hpp"

namespace foodweb {
namespace {

/// Adams taking more steps than this within one segment is the sign of stiffness.
constexpr long most_adams_steps = 500;
constexpr long most_bdf_steps = 200'000;
/// Purely relative error control cannot follow an abundance into or out of zero. A second try allows this much
/// absolute error, as a share of the value at the start (or of 1, from zero).
constexpr double second_try_floor = 1e-6;

template <class Pointer>
Pointer allocated(Pointer pointer) {
  if (pointer == nullptr) throw std::bad_alloc();
  return pointer;
}

}  // namespace

class Cvode::Implementation {
 public:
  Implementation(const SegmentedOde& ode, const ScalarOde& scalar, bool is_stiff)
      : ode_(ode),
        scalar_(scalar),
        size_(scalar.size()),
        memory_(scalar.first_output() + size_),
        state_(size_),
        floors_(size_),
        brief_floors_(size_),
        integrals_before_(size_),
        norm_factor_(std::sqrt(static_cast<double>(size_) / error_divisor(ode)) / ode.tolerance) {
    context_ = allocated(silent_sundials_context());
    y_ = allocated(N_VNew_Serial(static_cast<sunindextype>(size_), context_));
    N_VConst(1, y_);
    create(is_stiff);
  }
  Implementation(const Implementation&) = delete;
  Implementation& operator=(const Implementation&) = delete;
  ~Implementation() {
    release();
    N_VDestroy(y_);
    SUNContext_Free(&context_);
  }

  bool advance(Frame& frame, std::size_t lane) {
    double& elapsed = frame[ode_.elapsed][lane];
    can_continue_ &= elapsed == 0;
    read(frame, lane);
    bool ok = true;
    has_stopped_ = false;
    while (ok && !has_stopped_ && elapsed < ode_.duration) {
      memory_[scalar_.elapsed()] = elapsed;
      scalar_.bound_segment(memory_);
      ok = cross_segment(elapsed, memory_[scalar_.segment_end()]);
      can_continue_ = ok && !has_stopped_ && !scalar_.reads_time();
    }
    for (std::size_t v = 0; v < size_; ++v) frame[ode_.variables[v].slot][lane] = state_[v];
    return ok;
  }

 private:
  void read(const Frame& frame, std::size_t lane) {
    const auto update = [&](double& known, double value) {
      can_continue_ &= known == value;
      known = value;
    };
    const auto value_of = [&](Expr floor) {
      return floor.empty() ? 0 : floor.constant() ? *floor.constant() : frame[floor][lane];
    };
    longest_step_ = value_of(ode_.longest_step);
    for (std::size_t k = 0; k < scalar_.inputs().size(); ++k) {
      update(memory_[scalar_.first_input() + k], frame.rows()[scalar_.inputs()[k]][lane]);
    }
    for (std::size_t v = 0; v < size_; ++v) {
      const Ode::Variable& variable = ode_.variables[v];
      if (variable.is_integral) state_[v] = frame[variable.slot][lane];
      update(state_[v], frame[variable.slot][lane]);
      floors_[v] = value_of(variable.floor);
      brief_floors_[v] = value_of(variable.brief_floor);
    }
  }

  bool cross_segment(double& elapsed, double end) {
    const std::vector<double>& start = start_ = state_;
    const double start_time = elapsed;
    const auto try_again = [&] {
      state_ = start;
      elapsed = start_time;
      can_continue_ = false;
      return integrate(elapsed, end);
    };
    if (integrate(elapsed, end)) return true;
    if (!is_stiff_) {
      release();
      create(true);
      if (try_again()) return true;
    }
    for (std::size_t v = 0; v < size_; ++v)
      floors_[v] += brief_floors_[v] + second_try_floor * (start[v] != 0 ? std::abs(start[v]) : 1);
    return try_again();
  }

  bool integrate(double& elapsed, double end) {
    double* y = N_VGetArrayPointer(y_);
    if (!can_continue_) {
      std::ranges::copy(state_, y);
      clock_ = 0;
      CVodeReInit(solver_, 0, y_);
      // Past a switch, or past the end of a step that reads the time, the rates mean nothing.
      if (scalar_.reads_time()) CVodeSetStopTime(solver_, end - elapsed);
      // CVODE samples once in a step, where Runge-Kutta leaves gaps of at most half a step.
      if (scalar_.reads_time()) CVodeSetMaxStep(solver_, longest_step_ / 2);
    }
    time_at_zero_ = elapsed - clock_;
    for (std::size_t v = 0; v < size_; ++v) integrals_before_[v] = ode_.variables[v].is_integral ? y[v] - state_[v] : 0;
    const int outcome = CVode(solver_, clock_ + (end - elapsed), y_, &clock_, CV_NORMAL);
    const bool ok = outcome >= 0;
    has_stopped_ = outcome == CV_ROOT_RETURN;
    elapsed = ok && !has_stopped_ ? end : std::min(end, time_at_zero_ + clock_);
    for (std::size_t v = 0; v < size_; ++v) state_[v] = y[v] - integrals_before_[v];
    return ok;
  }

  void create(bool is_stiff) {
    is_stiff_ = is_stiff;
    solver_ = allocated(CVodeCreate(is_stiff ? CV_BDF : CV_ADAMS, context_));
    CVodeInit(solver_, rates, 0, y_);
    CVodeSetUserData(solver_, this);
    silence_cvode(solver_);
    CVodeWFtolerances(solver_, weights);
    if (!ode_.stop.distance.empty()) CVodeRootInit(solver_, 1, stop_distance);
    // CVODE would choose its first step by the brief floors, which only a brief step may use.
    if (has_brief_floors_) CVodeSetInitStep(solver_, ode_.brief_step());
    CVodeSetMaxNumSteps(solver_, is_stiff ? most_bdf_steps : most_adams_steps);
    if (is_stiff) {
      const auto size = static_cast<sunindextype>(size_);
      memory_.resize(scalar_.first_output() + std::max(size_, scalar_.jacobian().entries.size()));
      matrix_ = allocated(SUNDenseMatrix(size, size, context_));
      linear_solver_ = allocated(SUNLinSol_Dense(y_, matrix_, context_));
      CVodeSetLinearSolver(solver_, linear_solver_, matrix_);
      CVodeSetJacFn(solver_, jacobian);
    } else {
      fixed_point_ = allocated(SUNNonlinSol_FixedPoint(y_, 0, context_));
      CVodeSetNonlinearSolver(solver_, fixed_point_);
    }
  }

  void release() {
    CVodeFree(&solver_);
    SUNNonlinSolFree(std::exchange(fixed_point_, nullptr));
    SUNLinSolFree(std::exchange(linear_solver_, nullptr));
    SUNMatDestroy(std::exchange(matrix_, nullptr));
  }

  const double* evaluate(const Compiled& routine, double clock, N_Vector y) {
    std::copy_n(NV_DATA_S(y), size_, memory_.begin());
    memory_[scalar_.elapsed()] = time_at_zero_ + clock;
    routine(memory_);
    return memory_.data() + scalar_.first_output();
  }

  static int rates(double clock, N_Vector y, N_Vector out, void* user_data) {
    auto& self = *static_cast<Implementation*>(user_data);
    const double* values = self.evaluate(self.scalar_.rates, clock, y);
    std::copy_n(values, self.size_, NV_DATA_S(out));
    constexpr int try_a_shorter_step = 1;
    return std::all_of(values, values + self.size_, [](double x) { return std::isfinite(x); }) ? 0 : try_a_shorter_step;
  }

  static int stop_distance(double clock, N_Vector y, double* out, void* user_data) {
    auto& self = *static_cast<Implementation*>(user_data);
    constexpr double clearly_past = 1e-9;
    *out = *self.evaluate(self.scalar_.stop_distance, clock, y) + clearly_past;
    return 0;
  }

  static int jacobian(double clock, N_Vector y, N_Vector, SUNMatrix out, void* user_data, N_Vector, N_Vector,
                      N_Vector) {
    auto& self = *static_cast<Implementation*>(user_data);
    const ScalarOde::Jacobian& compiled = self.scalar_.jacobian();
    const double* value = self.evaluate(compiled.evaluate, clock, y);
    double* columns = SUNDenseMatrix_Data(out);
    for (const auto& [row, column] : compiled.entries) {
      // The slope of a root is infinite at zero; Newton's method gets by without it.
      columns[column * self.size_ + row] = std::isfinite(*value) ? *value : 0;
      ++value;
    }
    return 0;
  }

  static int weights(N_Vector y, N_Vector out, void* user_data) {
    const auto& self = *static_cast<const Implementation*>(user_data);
    constexpr double next_to_nothing = 1e-150;
    double step = 0;
    if (self.has_brief_floors_) CVodeGetCurrentStep(self.solver_, &step);
    const bool is_brief = step <= self.ode_.brief_step();
    for (std::size_t v = 0; v < self.size_; ++v) {
      const double size = std::abs(NV_DATA_S(y)[v] - self.integrals_before_[v]) + self.floors_[v] +
                          (is_brief ? self.brief_floors_[v] : 0);
      NV_DATA_S(out)[v] = self.ode_.variables[v].floor.empty() ? next_to_nothing : self.norm_factor_ / size;
    }
    return 0;
  }

  const SegmentedOde& ode_;
  const ScalarOde& scalar_;
  std::size_t size_;
  std::vector<double> memory_;
  std::vector<double> state_;
  std::vector<double> start_;
  std::vector<double> floors_;
  std::vector<double> brief_floors_;
  std::vector<double> integrals_before_;  // what CVODE's copy of an integral gathered in earlier steps
  double norm_factor_;
  double longest_step_ = 0;
  double clock_ = 0;         // CVODE's time, from its last restart
  double time_at_zero_ = 0;  // when that was, as a time within the current step
  bool can_continue_ = false;
  bool has_brief_floors_ = std::ranges::any_of(ode_.variables, [](const auto& v) { return !v.brief_floor.empty(); });
  bool has_stopped_ = false;
  bool is_stiff_ = false;
  SUNContext context_ = nullptr;
  N_Vector y_ = nullptr;
  void* solver_ = nullptr;
  SUNNonlinearSolver fixed_point_ = nullptr;
  SUNLinearSolver linear_solver_ = nullptr;
  SUNMatrix matrix_ = nullptr;
};

Cvode::Cvode(const SegmentedOde& ode, const ScalarOde& scalar, bool is_stiff)
    : implementation_(std::make_unique<Implementation>(ode, scalar, is_stiff)) {}

Cvode::~Cvode() = default;

bool Cvode::advance(Frame& frame, std::size_t lane) { return implementation_->advance(frame, lane); }

}  // namespace foodweb
